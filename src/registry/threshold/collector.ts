// The collector's side of a signing. As in ROAST (Ruffing and others, 2022), an attempt is never given up: a member that
// stalls stays stuck in its one attempt, and the next is made of those who answered. So honest members are never timed
// out, and each faulty one can spoil at most two attempts.
import { checkBytes, checkObject } from '../../../wrappers/common/checks';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { toHex } from '../../input/bytes';
import { checkInRange } from '../../input/range';
import { DEFAULT_TIMEOUT_MS, failure } from '../quorum/collect';
import { allowManyListeners, PassingError, pause, whenAllowed } from '../quorum/retry';
import { requestHash, type SigningRequest, unsignedCopy } from '../quorum/request';
import type { RequestSigner, SignerReport } from '../quorum/signer';
import { type Commitment, type Frost, loadFrost } from './frost';
import type { Group } from './group';
import type { GroupMember } from './member';
import { type Offer, TICKET_BYTES } from './wire';

/** How long an attempt may be silent before another is begun beside it. */
const MAX_SILENCE_MS = 3000;
/** Before each new try at a member that could not be reached, or was too busy. */
const PAUSES_MS = [500, 1000, 2000];
const BAD_SHARE = 'sent a bad share';
const BAD_OR_FOREIGN_SHARE = `${BAD_SHARE}, or is a member of another group; it does not say which is its own`;

interface Peer {
    member: GroupMember;
    report: SignerReport;
    /** `busy` while it is being asked, and `idle` once it has spent its commitment. */
    state: 'busy' | 'ready' | 'idle' | 'out';
    offer?: Offer;
    /** A co-signer that was restarted between the rounds has lost its nonces, and is asked once more. */
    hasFailed: boolean;
    /** The last attempt that it sent a share for. */
    answered?: Attempt;
}

interface Attempt {
    peers: Peer[];
    commitments: Commitment[];
    shares: Map<Peer, Uint8Array>;
    /** When another is begun beside it at the latest. */
    until: number;
    /** Those whose commitments are not sound. It is looked into only once the attempt has failed. */
    spoilers?: Peer[];
}

/**
 * A whole group as one signer, for `collectSignatures`. Members that are dead, slow or lying are left out, and named
 * in the reports.
 *
 * @example collectSignatures(request, { verifier, signers: { group: groupSigner(group, members) } })
 */
export function groupSigner(group: Group, members: Record<string, GroupMember>): RequestSigner {
    checkObject('members', members);
    const { length } = Object.keys(members);
    if (length < group.threshold) {
        throw new InvalidInputError('members', `are ${length}, and the group needs ${group.threshold} to sign`);
    }
    return async (request, signal, { timeoutMs, reports } = { timeoutMs: DEFAULT_TIMEOUT_MS, reports: [] }) => {
        const peers = Object.entries(members).map(([name, member]): Peer => {
            return {
                member,
                report: { name, outcome: 'silent', detail: 'did not answer' },
                state: 'idle',
                hasFailed: false,
            };
        });
        reports.push(...peers.map(({ report }) => report));
        // Even if the faulty members each hold up two attempts, one after another, they use up only half of the time.
        const attemptMs = timeoutMs / (2 * (2 * (length - group.threshold) + 1));
        const signing = new Signing(await loadFrost(), group, request, peers, attemptMs, performance.now() + timeoutMs);
        return { publicKey: group.publicKey, signature: await signing.run(signal) };
    };
}

class Signing {
    private readonly hash: Buffer;
    private readonly ended = new AbortController();
    /** The attempt that is being waited for. Earlier ones may still succeed. */
    private current?: Attempt;
    private timer?: NodeJS.Timeout;
    private settle!: { resolve(signature: Uint8Array): void; reject(reason: unknown): void };

    constructor(
        private readonly frost: Frost,
        private readonly group: Group,
        private readonly request: SigningRequest,
        private readonly peers: Peer[],
        private readonly attemptMs: number,
        private readonly deadline: number,
    ) {
        this.hash = requestHash(request);
        allowManyListeners(this.ended.signal);
    }

    async run(signal: AbortSignal): Promise<Uint8Array> {
        signal.throwIfAborted();
        const abort = () => this.end(() => this.settle.reject(signal.reason));
        signal.addEventListener('abort', abort);
        try {
            return await new Promise((resolve, reject) => {
                this.settle = { resolve, reject };
                this.advance();
            });
        } finally {
            signal.removeEventListener('abort', abort);
        }
    }

    private advance(): void {
        if (this.ended.signal.aborted || this.current) {
            return;
        }
        this.peers.filter(({ state }) => state === 'idle').forEach((peer) => this.askToCommit(peer));
        // A liar may claim another's number. It is found out by its share, and the true member is then still here.
        const ready = this.peers
            .filter(({ state }) => state === 'ready')
            .sort((a, b) => Number(a.hasFailed) - Number(b.hasFailed));
        const distinct = new Map(ready.toReversed().map((peer) => [peer.offer?.member, peer]));
        const { threshold } = this.group;
        if (distinct.size >= threshold) {
            this.begin(ready.filter((peer) => distinct.get(peer.offer?.member) === peer).slice(0, threshold));
        } else if (!this.peers.some(({ state }) => state === 'busy')) {
            const error = new VerifierRegistryError(
                `only ${distinct.size} of the ${threshold} members needed can sign`,
            );
            this.end(() => this.settle.reject(error));
        }
    }

    private askToCommit(peer: Peer): void {
        this.ask(
            peer,
            async (signal) => {
                const offer = await this.offerOf(peer, signal);
                const { ticket, group } = Object(offer) as Offer;
                if (group && !this.group.publicKey.equals(group)) {
                    throw new VerifierRegistryError(`is a member of another group, whose key is ${toHex(group)}`);
                }
                return { ...this.checked(offer), ticket: checkBytes('its ticket', ticket, TICKET_BYTES), group };
            },
            (offer) => {
                Object.assign(peer, { state: 'ready', offer });
                Object.assign(peer.report, { outcome: 'silent', detail: 'was ready, and was not needed' });
            },
            (error) => this.exclude(peer, failure(error)),
        );
    }

    private async offerOf(peer: Peer, signal: AbortSignal, tries = 0): Promise<Offer> {
        try {
            return await this.patiently(peer, () =>
                peer.member.commit(unsignedCopy(this.request), signal, Buffer.from(this.group.publicKey)),
            );
        } catch (error) {
            const mayPass = error instanceof PassingError && error.retryAfterMs === undefined;
            if (!mayPass || tries === PAUSES_MS.length || signal.aborted) {
                throw error;
            }
            Object.assign(peer.report, failure(error));
            await pause(PAUSES_MS[tries] as number, signal);
            return this.offerOf(peer, signal, tries + 1);
        }
    }

    private patiently<T>({ report }: Peer, call: () => Promise<T>): Promise<T> {
        return whenAllowed(
            call,
            { signal: this.ended.signal, deadline: this.deadline },
            (error) => (report.detail = failure(error).detail),
        );
    }

    private begin(peers: Peer[]): void {
        const commitments = peers.map(({ offer }) => this.checked(offer));
        const attempt: Attempt = { peers, commitments, shares: new Map(), until: performance.now() + this.attemptMs };
        this.current = attempt;
        this.waitFor(attempt);
        for (const peer of peers) {
            peer.report.detail = 'stalled in the second round';
            const round = {
                ticket: (peer.offer as Offer).ticket,
                hash: Buffer.from(this.hash),
                commitments: commitments.map((each) => this.checked(each)),
            };
            this.ask(
                peer,
                async (signal) => {
                    const sign = () => peer.member.sign(round, signal, Buffer.from(this.group.publicKey));
                    return checkBytes('its share', await this.patiently(peer, sign), 32);
                },
                (share) => this.take(attempt, peer, share),
                (error) => this.fail(attempt, peer, error),
            );
        }
    }

    private take(attempt: Attempt, peer: Peer, share: Uint8Array): void {
        const { peers, commitments, shares } = attempt;
        shares.set(peer, share);
        peer.answered = attempt;
        this.release(peer, 'sent a share for an attempt that did not finish');
        if (shares.size < peers.length) {
            return this.waitFor(attempt);
        }
        // The library checks the sum, and each share only if that is wrong.
        const result = this.frost.aggregate(
            this.group,
            commitments,
            this.hash,
            peers.map((each) => shares.get(each) as Uint8Array),
        );
        if ('signature' in result) {
            peers.forEach(({ report }, index) =>
                Object.assign(report, { outcome: 'signed', detail: `signed as member ${commitments[index]?.member}` }),
            );
            this.nameOtherLiars(attempt);
            return this.end(() => this.settle.resolve(result.signature));
        }
        this.blame(attempt, result.cheaters);
        if (result.cheaters.length === 0 && this.spoilersOf(attempt).length === 0) {
            const error = new VerifierRegistryError(
                "the members' shares are good, and do not fit the group file's key",
            );
            return this.end(() => this.settle.reject(error));
        }
        this.moveOn(attempt);
    }

    private fail(attempt: Attempt, peer: Peer, error: unknown): void {
        // Honest members refuse a list with a bad point in it.
        if (this.spoilersOf(attempt).length > 0) {
            this.release(peer, "refused a list with another's bad commitment");
        } else if (peer.hasFailed) {
            this.exclude(peer, failure(error));
        } else {
            peer.hasFailed = true;
            this.release(peer, `failed in the second round: ${failure(error).detail}`);
        }
        this.moveOn(attempt);
    }

    /** An attempt that never finished has no sum to check. This is only for the report, so it waits until the end. */
    private nameOtherLiars(final: Attempt): void {
        const unchecked = this.peers.filter(({ state, answered }) => state !== 'out' && answered !== final);
        for (const attempt of new Set(unchecked.flatMap(({ answered }) => answered ?? []))) {
            const { peers, commitments, shares } = attempt;
            if (shares.size < peers.length && this.spoilersOf(attempt).length === 0) {
                const given = peers.map((peer) => (unchecked.includes(peer) ? shares.get(peer) : undefined));
                this.blame(attempt, this.frost.cheatersOf(this.group, commitments, this.hash, given));
            }
        }
    }

    private blame({ peers, commitments }: Attempt, members: number[]): void {
        for (const peer of peers.filter((_, index) => members.includes(commitments[index]?.member ?? 0))) {
            this.exclude(peer, { outcome: 'invalid', detail: peer.offer?.group ? BAD_SHARE : BAD_OR_FOREIGN_SHARE });
        }
    }

    private spoilersOf(attempt: Attempt): Peer[] {
        attempt.spoilers ??= attempt.peers.filter((_, index) => {
            const { hiding, binding } = attempt.commitments[index] as Commitment;
            return !this.frost.areSound([hiding, binding]);
        });
        attempt.spoilers.forEach((peer) => this.exclude(peer, { outcome: 'invalid', detail: 'sent a bad commitment' }));
        return attempt.spoilers;
    }

    /** Starts the wait afresh. */
    private waitFor(attempt: Attempt): void {
        if (this.current === attempt) {
            clearTimeout(this.timer);
            this.timer = setTimeout(
                () => (this.moveOn(attempt), this.advance()),
                Math.min(MAX_SILENCE_MS, attempt.until - performance.now()),
            );
        }
    }

    private moveOn(attempt: Attempt): void {
        if (this.current === attempt) {
            clearTimeout(this.timer);
            this.current = undefined;
        }
    }

    private ask<T>(
        peer: Peer,
        call: (signal: AbortSignal) => Promise<T>,
        onAnswer: (answer: T) => void,
        onError: (error: unknown) => void,
    ): void {
        const { signal } = this.ended;
        const unlessOver =
            <Value>(handle: (value: Value) => void) =>
            (value: Value) => {
                // An answer from one that is out is dropped. Its attempt then falls silent, and is passed over.
                if (!signal.aborted && peer.state !== 'out') {
                    handle(value);
                }
                this.advance();
            };
        peer.state = 'busy';
        call(signal)
            .then(unlessOver(onAnswer), unlessOver(onError))
            .catch((error: unknown) => this.end(() => this.settle.reject(error)));
    }

    private release(peer: Peer, detail: string): void {
        if (peer.state !== 'out') {
            peer.state = 'idle';
            peer.report.detail = detail;
        }
    }

    private exclude(peer: Peer, report: Omit<SignerReport, 'name'>): void {
        peer.state = 'out';
        Object.assign(peer.report, report);
    }

    private end(settle: () => void): void {
        clearTimeout(this.timer);
        this.ended.abort();
        settle();
    }

    /** A copy of a commitment that has the right shape. */
    private checked(answer: unknown): Commitment {
        const { member, hiding, binding } = Object(answer) as Partial<Commitment>;
        return {
            member: checkInRange('its number', member, 1, this.group.members.length),
            hiding: checkBytes('its commitment', hiding, 32),
            binding: checkBytes('its commitment', binding, 32),
        };
    }
}
