// One member's side of a signing. A nonce that is used twice gives the share away, and this file alone holds nonces.
import { Cell } from '@ton/core';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { unixTime } from '../../../wrappers/common/time';
import { buildDescription, type MessageDescription, parseDescription } from '../../../wrappers/registry/description';
import { toHex } from '../../input/bytes';
import { ed25519Key } from '../../signer/ed25519';
import type { SigningRequest } from '../quorum/request';
import { memberOf } from './ceremony';
import { type Commitment, type Frost, loadFrost, type Nonces } from './frost';
import type { Group } from './group';
import { parseShare } from './private-files';
import { randomBytes } from './sealing';
import { type Offer, type SecondRound, TICKET_BYTES } from './wire';

/** Members that were not chosen keep theirs until the request expires. Past this many, the oldest goes. */
const MAX_NONCES = 10_000;
/** Each is kept with its description, for the log, as bytes: parsed cells take a hundred times the room. */
const MAX_KEPT_BYTES = 64 * 2 ** 20;

/**
 * Opens a member's share file with its backend key, for `startCosigner`.
 *
 * @example startCosigner({ ...backend, policy, share: await openShare(readFileSync('backend.share'), privateKey) })
 */
export async function openShare(
    input: string | Uint8Array,
    privateKey: Uint8Array,
    { maxNonces }: { maxNonces?: number } = {},
): Promise<Shareholder> {
    const { publicKey } = ed25519Key(privateKey);
    const { group, share } = parseShare(input, privateKey);
    return new Shareholder(await loadFrost(), group, memberOf(group, publicKey), share, maxNonces);
}

/** A member's share. It signs whatever it is asked to, so let only a co-signer, with its policy, call it. */
export class Shareholder {
    // Truly private, so that printing this object shows neither.
    readonly #share: Uint8Array;
    /** By their tickets, oldest first. */
    readonly #open = new Map<string, { nonces: Nonces; hash: Buffer; validUntil: number; description: Buffer }>();

    constructor(
        private readonly frost: Frost,
        readonly group: Group,
        readonly member: number,
        share: Uint8Array,
        private readonly maxNonces = MAX_NONCES,
    ) {
        this.#share = share;
    }

    /** Fresh nonces, which can sign this request alone. */
    commit(request: SigningRequest): Offer {
        if (request.network !== this.group.network) {
            throw new InvalidInputError(
                'network',
                `is ${request.network}, and this group is for ${this.group.network}`,
            );
        }
        let keptBytes = [...this.#open.values()].reduce((sum, { description }) => sum + description.length, 0);
        for (const [id, { nonces, validUntil, description }] of this.#open) {
            if (this.#open.size >= this.maxNonces || keptBytes > MAX_KEPT_BYTES || validUntil < unixTime()) {
                keptBytes -= description.length;
                this.#open.delete(id);
                erase(nonces);
            }
        }
        const { nonces, commitment } = this.frost.commit(this.member, this.#share);
        const { validUntil } = request.description;
        const cell = buildDescription(request.description);
        const ticket = randomBytes(TICKET_BYTES);
        this.#open.set(toHex(ticket), { nonces, hash: cell.hash(), validUntil, description: cell.toBoc() });
        return { ...commitment, ticket, group: this.group.publicKey };
    }

    /** What a ticket is for, while it is unused. */
    descriptionOf(ticket: Uint8Array): MessageDescription | undefined {
        const boc = this.#open.get(toHex(ticket))?.description;
        return boc && parseDescription(Cell.fromBoc(boc)[0] as Cell);
    }

    /** It never waits, so no other call can come between finding the nonces and deleting them. Any attempt spends them. */
    sign({ ticket, hash, commitments }: SecondRound): Uint8Array {
        const { group } = this;
        const id = toHex(ticket);
        const open = this.#open.get(id);
        this.#open.delete(id);
        if (!open) {
            throw new InvalidInputError('ticket', 'is not one that is still unused; ask for a new commitment');
        }
        try {
            if (!open.hash.equals(hash) || open.validUntil < unixTime()) {
                throw new InvalidInputError(
                    'hash',
                    'is not that of the request that this member approved, or that has expired',
                );
            }
            const members = new Set(
                commitments.map((each) => each.member).filter((each) => each <= group.members.length),
            );
            if (members.size !== commitments.length || members.size !== group.threshold) {
                throw new InvalidInputError('commitments', `must be those of ${group.threshold} different members`);
            }
            return this.signShare(open.nonces, commitments, open.hash);
        } finally {
            erase(open.nonces);
        }
    }

    private signShare(nonces: Nonces, commitments: Commitment[], hash: Buffer): Uint8Array {
        try {
            return this.frost.signShare(
                this.group,
                { member: this.member, share: this.#share, nonces },
                commitments,
                hash,
            );
        } catch {
            throw new InvalidInputError('commitments', "have a point that is not sound, or lack this member's own");
        }
    }
}

function erase({ hiding, binding }: Nonces): void {
    hiding.fill(0);
    binding.fill(0);
}
