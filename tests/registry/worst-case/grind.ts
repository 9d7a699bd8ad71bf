// Searches for the worst case's names and signing keys, and rewrites ground.ts. It takes a few minutes:
// npx ts-node tests/registry/worst-case/grind.ts && npx prettier --write tests/registry/worst-case/ground.ts
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { Limit } from '../../../src';
import { sha256 } from '../../support/keys';
import { longName, signingKey } from './candidates';

const NAMES_TRIED = 2 ** 24;
const KEYS_TRIED = 2 ** 17;
const SHARD_BITS = 2;

/** Name 0, a name that leaves its id's path at each bit for which one is found, then others in its shard. */
function grindNames(): number[] {
    const idStart = (index: number) => sha256(longName(index)).readUInt32BE();
    const deepest = idStart(0);
    const bySharedBits = new Map<number, number>();
    const spare: number[] = [];
    for (let index = 1; index < NAMES_TRIED; index++) {
        const sharedBits = Math.clz32(idStart(index) ^ deepest);
        if (sharedBits >= SHARD_BITS && !bySharedBits.has(sharedBits)) {
            bySharedBits.set(sharedBits, index);
        } else if (sharedBits >= SHARD_BITS && spare.length < Limit.verifiers) {
            spare.push(index);
        }
    }
    return [0, ...bySharedBits.values(), ...spare].slice(0, Limit.verifiers);
}

interface Choice {
    indexes: number[];
    /** The forks passed in looking up each of the keys once. */
    forks: number;
}

/** For each number of keys, the choice among `indexes` that makes the deepest dictionary from `bit` down. */
function deepestChoices(indexes: number[], bit = 0): Choice[] {
    const best: Choice[] = [{ indexes: [], forks: 0 }];
    if (indexes.length < 2) {
        return [...best, ...indexes.map((index) => ({ indexes: [index], forks: 0 }))];
    }
    const half = (side: bigint) =>
        deepestChoices(
            indexes.filter(
                (index) => ((signingKey(index).publicKey.readBigUInt64BE() >> BigInt(63 - bit)) & 1n) === side,
            ),
            bit + 1,
        );
    const rights = half(1n);
    for (const left of half(0n)) {
        for (const right of rights) {
            const size = left.indexes.length + right.indexes.length;
            const forks = left.forks + right.forks + (left.indexes.length && right.indexes.length ? size : 0);
            if (size <= Limit.keys && forks > (best[size]?.forks ?? -1)) {
                best[size] = { indexes: [...left.indexes, ...right.indexes], forks };
            }
        }
    }
    return best;
}

/** Keys with one last byte, so that each clashes in the contract's bitmap with all before it. */
function grindSigners(): number[] {
    const byLastByte = Array.from({ length: 256 }, (): number[] => []);
    for (let index = 0; index < KEYS_TRIED; index++) {
        byLastByte[signingKey(index).publicKey.readUInt8(31)]?.push(index);
    }
    const choices = byLastByte.flatMap((indexes) => deepestChoices(indexes).slice(Limit.keys));
    return choices.reduce((best, choice) => (choice.forks > best.forks ? choice : best)).indexes;
}

writeFileSync(
    path.join(__dirname, 'ground.ts'),
    `// Written by grind.ts.

export const NAME_INDEXES = [${grindNames().join(', ')}];

export const SIGNER_INDEXES = [${grindSigners().join(', ')}];
`,
);
