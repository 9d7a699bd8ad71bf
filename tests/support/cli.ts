import { writeFileSync } from 'node:fs';
import { program } from '../../src/cli/main';
import { formatKeyFile, storedKey } from '../../src/signer/key-file/format';

/** Runs a command in this process, with no environment but `env`. Not for usage errors, on which Commander exits. */
export async function cli(args: string[], env: Record<string, string> = {}) {
    const printed = { stdout: '', stderr: '' };
    const spies = (['stdout', 'stderr'] as const).map((name) =>
        jest.spyOn(process[name], 'write').mockImplementation((text) => Boolean((printed[name] += text))),
    );
    const environment = jest.replaceProperty(process, 'env', env);
    try {
        await program.parseAsync(args, { from: 'user' });
        const json = args.includes('--json') ? JSON.parse(printed.stdout) : undefined;
        return { ...printed, json, code: process.exitCode ?? 0 };
    } finally {
        process.exitCode = undefined;
        environment.restore();
        spies.forEach((spy) => spy.mockRestore());
    }
}

export function failure(reason: string) {
    return { code: 1, stderr: expect.stringContaining(reason) };
}

export function writeKey(file: string, seed: Buffer, network = 'testnet') {
    writeFileSync(file, formatKeyFile(storedKey(seed, network)), { mode: 0o600 });
    return file;
}
