// What must hold whatever the model says. These read the chain's side alone, but for who really signed.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { parseVerifierList } from '../../../wrappers/registry/records';
import { Delivery } from '../../support/model-test/delivery';
import { Account, Emulator } from '../../support/model-test/emulator';
import { storedCount } from './bodies';
import { Envelope, isGenuine } from './requests';

export interface ListedVerifier {
    id: bigint;
    admin: string;
    url: string;
    threshold: number;
    /** From a key in hex to its address. */
    backends: Record<string, string>;
}

/** By name. */
export type Listing = Record<string, ListedVerifier>;

/** Holds two invariants: get_verifiers parses, and the count equals the dictionary's size. */
export async function readListing(emulator: Emulator, registry: Account, now: number): Promise<Listing> {
    const list = await emulator.get(registry, 'get_verifiers', now);
    const { verifiers, malformed } = parseVerifierList(list.stack.readCell());
    assert.deepEqual(malformed, [], 'get_verifiers has a record that does not parse');
    assert.equal(storedCount(registry.contract.data), verifiers.length, "The count is not the dictionary's size");
    return Object.fromEntries(
        verifiers.map(({ name, id, admin, url, threshold, backends }) => {
            const addresses = backends.map(({ publicKey, ip }) => [Buffer.from(publicKey).toString('hex'), ip]);
            return [name, { id, admin: admin.toRawString(), url, threshold, backends: Object.fromEntries(addresses) }];
        }),
    );
}

/** Receivers take any message with refs for a verified one. */
export function requireQuorumToForward(listing: Listing, { request }: Envelope, { out }: Delivery) {
    if (out.some(({ body, bounced }) => !bounced && body.refs.length > 0)) {
        assert.ok(request.op === 'forward' && request.description.name in listing, 'Forwarded for no verifier');
        const { backends, threshold } = listing[request.description.name];
        const signers = request.signatures.filter(isGenuine).map(({ key }) => key.publicKey.toString('hex'));
        const quorum = new Set(signers.filter((key) => key in backends));
        assert.ok(quorum.size >= Math.max(1, threshold), 'Forwarded without a threshold of distinct registered keys');
    }
}

export function requireAdminToChange(before: Listing, after: Listing, { from }: Envelope) {
    for (const name of Object.keys({ ...before, ...after })) {
        if (!isDeepStrictEqual(before[name], after[name])) {
            const { admin } = before[name] ?? after[name];
            assert.ok(admin === from.toRawString(), `The record of ${name} was changed by another than its admin`);
        }
    }
}

/** The balance less the stakes falls by rent alone, so it covers what is owed, less all the rent there has been. */
export function requireSolvency(reserveBefore: bigint, reserveAfter: bigint, { rent }: Delivery) {
    const loss = reserveBefore - rent - reserveAfter;
    assert.ok(loss <= 0n, `The registry lost ${loss} nanotons beyond rent`);
}

/** An exit pays the stake, or an even share if rent has left less. With nothing left, the account may freeze. */
export function requireExit(stake: bigint, count: number, balance: bigint, value: bigint, exit: Delivery) {
    const share = (balance - exit.rent) / BigInt(count);
    if (exit.transaction.endStatus !== 'active' && share === 0n) {
        return;
    }
    assert.ok(exit.exitCode === 0 && exit.actionCode === 0, `An exit failed: ${exit.exitCode}, ${exit.actionCode}`);
    const payout = exit.out[0].value + exit.fees - value;
    assert.ok(payout === (share < stake ? share : stake), `An exit paid ${payout} of a stake of ${stake}`);
}
