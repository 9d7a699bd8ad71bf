// The gas that the released registry spends on a message that it accepts, as a sum over what its code does.
// tests/registry/quorum/preflight.test.ts holds the sum equal to the emulator's.
import type { Cell } from '@ton/core';
import { bytesToBigInt } from '../../../wrappers/common/cells';
import { loadEntries } from '../../../wrappers/common/dictionary';
import { Limit } from '../../../wrappers/registry/constants';
import type { Verifier } from '../../../wrappers/registry/records';
import type { BackendSignature } from '../../../wrappers/registry/signatures';

/** TVM's own prices. */
const Tvm = { firstLoad: 100, reload: 25, tupleItem: 1, freeSignatureChecks: 10, signatureCheck: 4000 };

/** What the contract's instructions add up to, without dictionary cells and tuple items. */
const Code = { fixed: 3363, skippedShard: 31, signature: 751, clash: 259, comparison: 77 };

const SHARD_KEY_BITS = 254;

export function forwardGas(storage: Cell, verifier: Verifier, counted: BackendSignature[]): number {
    const keyOf = ({ publicKey }: { publicKey: Uint8Array }) => bytesToBigInt(publicKey);
    const signers = counted.map(keyOf);
    return (
        Code.fixed +
        findVerifierGas(storage, verifier.id) +
        signers.length * Code.signature +
        Math.max(0, signers.length - Tvm.freeSignatureChecks) * Tvm.signatureCheck +
        lookUpGas(verifier.backends.map(keyOf), signers) +
        findRepeatsGas(signers)
    );
}

// storage#_ shard0:Shard shard1:Shard shard2:Shard shard3:Shard ...
function findVerifierGas(storage: Cell, id: bigint): number {
    const index = Number(id >> BigInt(SHARD_KEY_BITS));
    const shards = storage.beginParse();
    for (let skipped = 0; skipped < index; skipped++) {
        shards.loadMaybeRef();
    }
    const keys = loadEntries(shards, SHARD_KEY_BITS, Limit.verifiers).map(({ key }) => key);
    return index * Code.skippedShard + lookUpGas(keys, [BigInt.asUintN(SHARD_KEY_BITS, id)]);
}

/** The cells that look-ups in a dictionary of `keys` load. Those that an earlier one loaded are cheaper. */
function lookUpGas(keys: bigint[], wanted: bigint[]): number {
    const loads = wanted.flatMap((key) => pathTo(key, keys));
    const distinct = new Set(loads).size;
    return distinct * Tvm.firstLoad + (loads.length - distinct) * Tvm.reload;
}

/** Names each cell on the way to `key` by its prefix: a fork wherever another key parts from it, and the leaf. */
function pathTo(key: bigint, keys: bigint[]): string[] {
    const bitsBelow = new Set(keys.map((other) => (other === key ? 0 : (other ^ key).toString(2).length)));
    return [...bitsBelow].map((bits) => `${key >> BigInt(bits)}/${bits}`);
}

/** Each signer joins a tuple. One whose last byte was seen before is first compared with all that it holds. */
function findRepeatsGas(signers: bigint[]): number {
    const marks = new Set<bigint>();
    let gas = 0;
    for (const [earlier, key] of signers.entries()) {
        const tupleGas = (earlier + 1) * Tvm.tupleItem;
        gas += tupleGas;
        if (marks.has(key & 0xffn)) {
            gas += Code.clash + 2 * tupleGas + earlier * Code.comparison;
        }
        marks.add(key & 0xffn);
    }
    return gas;
}
