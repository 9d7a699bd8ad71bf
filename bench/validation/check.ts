import { keccak_256 } from '@noble/hashes/sha3';
import { execFile } from 'node:child_process';
import { createReadStream, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { checkDeployment } from '../../src/server';
import { compile, type Solc } from '../../src/validation/recipes/child/solidity';
import { listen, sendJson } from '../../src/web/http';
import { sha256 } from '../../tests/support/keys';
import { DEPLOYMENT } from '../../tests/validation/support/samples';
import { table } from '../table';
import { medianSeconds } from '../turns';
import { ceremony, CONSTRAINTS, SNARKJS } from './ceremony';

const RUNS = 5;
const FILES = { circuit: 'circuit.r1cs', powersOfTau: 'final.ptau', provingKey: 'final.zkey', source: 'Verifier.sol' };
const settings = { optimizer: { enabled: true, runs: 200 } };

/** A whole check, with its downloads over loopback, against the key's check alone. They take turns. */
export async function benchCheck(): Promise<string> {
    const folder = ceremony();
    const read = (name: string) => readFileSync(path.join(folder, name));
    const solc = createRequire(__filename)('solc') as Solc;
    const code =
        compile(solc, { sources: { [FILES.source]: { content: read(FILES.source).toString() } }, settings })[0]?.code ??
        '';
    const server = await listen({ port: 0 }, async (request, response) => {
        if (request.method === 'GET') {
            return void createReadStream(path.join(folder, path.basename(request.url ?? ''))).pipe(response);
        }
        const { method } = (await json(request)) as { method: string };
        sendJson(response, 200, { result: method === 'eth_chainId' ? '0x1' : `0x${code}` });
    });
    const recipe = { kind: 'groth16-solidity', ...FILES, snarkjs: '0.7.6', solc: '0.8.28', settings };
    const profile = {
        ...DEPLOYMENT,
        codeHash: keccak_256(Buffer.from(code, 'hex')),
        artifacts: Object.values(FILES).map((name) => ({
            name,
            url: `${server.url}/${name}`,
            sha256: sha256(read(name)),
        })),
        instructions: JSON.stringify({ version: 1, steps: ['Run the recipe.'], recipe }),
    };
    async function check(): Promise<void> {
        const result = await checkDeployment(profile, { chains: { 'eip155:1': server.url }, allowPrivate: true });
        if (result.outcome !== 'success') {
            throw new Error(JSON.stringify(result));
        }
    }
    const verify = () =>
        promisify(execFile)(
            process.execPath,
            [SNARKJS, 'zkey', 'verify', FILES.circuit, FILES.powersOfTau, FILES.provingKey],
            { cwd: folder },
        );
    try {
        const [alone = NaN, whole = NaN] = await medianSeconds([verify, check], RUNS);
        return table(
            [`${CONSTRAINTS.toLocaleString('en-US')} constraints`, 'seconds', 'ratio'],
            [
                ['`snarkjs zkey verify`', alone.toFixed(2), '1.00'],
                ['a whole check', whole.toFixed(2), (whole / alone).toFixed(2)],
            ],
        );
    } finally {
        await server.close();
    }
}
