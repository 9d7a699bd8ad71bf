import { keyPairFromSeed, sha256_sync, sign, signVerify } from '@ton/crypto';
import assert from 'node:assert';
import { cpus } from 'node:os';
import { tonSigner } from '../src/signer';
import { ed25519Key } from '../src/signer/ed25519';
import { nodeCrypto, verifySignature } from '../wrappers/common/ed25519';
import { table } from './table';

// CPU time includes the threads that compile hot code, so the first rounds do not count.
const WARM_UP_ROUNDS = 4;
const ROUNDS = 5;
const ROUND_MICROSECONDS = 300_000;
const REQUIRED_SPEEDUP = 50;

// A different key for each call in a row, so that nothing gains by remembering the last one.
const SAMPLES = 16;

function makeSample(index: number) {
    const seed = sha256_sync(`key ${index}`);
    const hash = sha256_sync(`message ${index}`);
    const { publicKey, secretKey } = keyPairFromSeed(seed);
    const imported = { node: ed25519Key(seed), noble: withoutNodeCrypto(() => ed25519Key(seed)) };
    return { seed, hash, publicKey, secretKey, imported, signature: sign(hash, secretKey) };
}

type Sample = ReturnType<typeof makeSample>;
/** Does the work once, and says whether the result was right. */
type Operation = (sample: Sample) => boolean;

const CASES: { name: string; baseline: Operation; ours: Operation; required: boolean }[] = [
    {
        name: 'signTx, which imports the key',
        baseline: ({ hash, secretKey, signature }) => sign(hash, secretKey).equals(signature),
        ours: ({ hash, seed, signature }) => tonSigner.signTx('TON', seed, hash).equals(signature),
        required: true,
    },
    {
        name: 'sign with an imported key',
        baseline: ({ hash, secretKey, signature }) => sign(hash, secretKey).equals(signature),
        ours: ({ hash, imported, signature }) => imported[nodeCrypto() ? 'node' : 'noble'].sign(hash).equals(signature),
        required: true,
    },
    {
        name: 'verify',
        baseline: ({ hash, signature, publicKey }) => signVerify(hash, signature, publicKey),
        ours: ({ hash, signature, publicKey }) => verifySignature(hash, signature, publicKey),
        required: true,
    },
    {
        name: 'refuse a wrong signature',
        baseline: ({ seed, signature, publicKey }) => !signVerify(seed, signature, publicKey),
        ours: ({ seed, signature, publicKey }) => !verifySignature(seed, signature, publicKey),
        required: false,
    },
];

/** Microseconds of CPU time a call, which other work on the machine disturbs less than it does the clock. */
function timeRound(operation: Operation, samples: Sample[]): number {
    const start = process.cpuUsage();
    for (let calls = samples.length; ; calls += samples.length) {
        assert(samples.every(operation), 'A result was wrong');
        const { user, system } = process.cpuUsage(start);
        if (user + system >= ROUND_MICROSECONDS) {
            return (user + system) / calls;
        }
    }
}

function withoutNodeCrypto<T>(run: () => T): T {
    const descriptor = Object.getOwnPropertyDescriptor(process, 'getBuiltinModule');
    assert(descriptor, 'This benchmark needs Node 20.16, 22.3 or later');
    Object.defineProperty(process, 'getBuiltinModule', { value: undefined });
    try {
        return run();
    } finally {
        Object.defineProperty(process, 'getBuiltinModule', descriptor);
    }
}

function median(values: number[]): number {
    return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

export function benchSigning(): Promise<string> {
    const samples = Array.from({ length: SAMPLES }, (_, index) => makeSample(index));
    const rows = CASES.map(({ name, baseline, ours, required }) => {
        // The three take turns, so that a slow spell of the machine falls on all of them.
        const rounds = Array.from({ length: WARM_UP_ROUNDS + ROUNDS }, () => ({
            baseline: timeRound(baseline, samples),
            node: timeRound(ours, samples),
            noble: withoutNodeCrypto(() => timeRound(ours, samples)),
        })).slice(WARM_UP_ROUNDS);
        const time = (column: keyof (typeof rounds)[0]) => Math.round(median(rounds.map((round) => round[column])));
        const speedup = (column: 'node' | 'noble') => time('baseline') / time(column);
        const target = `${REQUIRED_SPEEDUP}, ${speedup('node') >= REQUIRED_SPEEDUP ? 'met' : 'MISSED'}`;
        const figures = (['node', 'noble'] as const).flatMap((column) => [time(column), speedup(column).toFixed(1)]);
        return [name, time('baseline'), ...figures, required ? target : undefined];
    });
    const header = ['case', '@ton/crypto', 'on Node', 'x faster', 'noble', 'x faster', 'target on Node'];
    const title = `ed25519, in microseconds of CPU time a call, on Node ${process.versions.node} and ${cpus()[0]?.model}`;
    return Promise.resolve(`${title}\n\n${table(header, rows)}`);
}
