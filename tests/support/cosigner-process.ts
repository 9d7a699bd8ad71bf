import type { Address } from '@ton/core';
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';

/** Starts a co-signer for `acme` on the local network, whose policy approves amounts up to 100. */
export async function forkCosigner(
    seed: Buffer,
    registry: Address,
    options: { garbage?: boolean } = {},
): Promise<{ child: ChildProcess; url: string }> {
    const file = path.join(__dirname, '../fixtures/cosigner-process.cjs');
    const child = fork(file, { execArgv: [], stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
    child.send({ seed: seed.toString('hex'), registry: registry.toRawString(), ...options });
    const [url] = (await once(child, 'message')) as [string];
    return { child, url };
}
