// Whether a co-signer's answer would count now, from checks that run on a timer, so that asking costs nothing.
import { toHex } from '../../input/bytes';
import { fingerprintOf } from '../threshold/ceremony';
import type { Quorum } from '../quorum/request';
import type { DecisionRules } from './decision';
import { type Keys, type Membership, membershipOf, trySigner } from './keys';
import type { CosignerOptions } from './options';
import { reasonOf, type Recorder } from './recorder';

/** A node's last answer stands through this many failed reads. After that, a listing is no longer claimed. */
const MISSES_BORNE = 3;
const PATIENCE_MS = 15_000;
const MIN_REFRESH_MS = 1000;

/** This co-signer's part in the quorum that the chain lists. */
export interface Vote {
    voter: string;
    needed: number;
    voters: number;
}

export interface ReadinessReport {
    ready: boolean;
    /** Of `signer`, `log`, `listing` and `certificate`. */
    faults: string[];
    /** Of `signer`, `listing`, `policy` and `feed`. */
    unchecked: string[];
    /** Whether the chain lists the key or one of the groups. `null` if that is not known. */
    listed: boolean | null;
    publicKey?: string;
    groups: (Membership & { fingerprint: string; listed: boolean | null })[];
}

export class Readiness {
    private signerFails = false;
    /** `undefined` until the chain has answered. */
    private record?: Quorum | null;
    private misses = 0;
    private refresh = { at: -Infinity, done: Promise.resolve() };
    /** In milliseconds, as `Date.now()` counts them. */
    certificateEnds = Infinity;

    constructor(
        private readonly keys: Keys,
        private readonly rules: DecisionRules,
        private readonly recorder: Recorder,
        private readonly sources: Pick<CosignerOptions, 'readVerifier' | 'checkLog' | 'feed'>,
    ) {}

    async check(): Promise<void> {
        await Promise.all([this.checkLog(), this.checkSigner(), this.checkRecord()]);
    }

    /** For a choice that must not wait for the next check. */
    refreshListing(): Promise<void> {
        if (performance.now() - this.refresh.at >= MIN_REFRESH_MS) {
            this.refresh = { at: performance.now(), done: this.checkRecord() };
        }
        return this.refresh.done;
    }

    /** `null` if it is not known. */
    isListed(publicKey: Uint8Array): boolean | null {
        if (this.record === undefined) {
            return null;
        }
        const listed = this.record?.backends.some((each) => Buffer.compare(each.publicKey, publicKey) === 0) ?? false;
        return listed && this.misses > MISSES_BORNE ? null : listed;
    }

    /** The verifier's keys, unless the chain has not told them of late. */
    quorum(): Quorum | undefined {
        return (this.misses <= MISSES_BORNE && this.record) || undefined;
    }

    report(): ReadinessReport {
        const { signer, publicKey, shares } = this.keys;
        const groups = shares.map((share) => ({
            ...membershipOf(share),
            fingerprint: toHex(fingerprintOf(share.group)),
            listed: this.isListed(share.group.publicKey),
        }));
        const listings = [
            ...(signer ? [publicKey ? this.isListed(publicKey) : null] : []),
            ...groups.map((each) => each.listed),
        ];
        const listed = listings.includes(true) || (listings.includes(null) ? null : false);
        const namesOf = (flags: Record<string, unknown>) => Object.keys(flags).filter((name) => flags[name]);
        const faults = namesOf({
            signer: this.signerFails,
            log: this.recorder.fails,
            // A feed of listed keys signs nothing until it knows them.
            listing: listed === false || (this.sources.feed && shares.length === 0 && !this.quorum()),
            certificate: Date.now() > this.certificateEnds,
        });
        const unchecked = namesOf({
            signer: signer && !publicKey,
            listing: listed === null,
            policy: !this.sources.feed,
            feed: this.sources.feed,
        });
        return {
            ready: faults.length === 0,
            faults,
            unchecked,
            listed,
            publicKey: publicKey && toHex(publicKey),
            groups,
        };
    }

    vote(): Vote | undefined {
        const { record } = this;
        const { publicKey, shares } = this.keys;
        if (record && publicKey && this.isListed(publicKey)) {
            return { voter: toHex(publicKey), needed: record.threshold, voters: record.backends.length };
        }
        const share = shares.find(({ group }) => this.isListed(group.publicKey));
        const { threshold, members } = share?.group ?? { threshold: 0, members: [] };
        return (
            share && { voter: toHex(members[share.member - 1] as Buffer), needed: threshold, voters: members.length }
        );
    }

    private async checkLog(): Promise<void> {
        const seemsSound = await inTime(this.sources.checkLog).then(
            () => true,
            () => false,
        );
        // No request comes to a co-signer that is not ready, so nothing else would find that the log works again.
        if (this.recorder.fails || !seemsSound) {
            this.recorder.note({ event: 'log_check' });
        }
    }

    private async checkSigner(): Promise<void> {
        const { signer, publicKey } = this.keys;
        if (signer && publicKey) {
            const failure = await trySigner(signer, this.rules, publicKey).then(() => null, reasonOf);
            if (failure !== null && !this.signerFails) {
                this.recorder.note({ warning: failure });
            }
            this.signerFails = failure !== null;
        }
    }

    private async checkRecord(): Promise<void> {
        try {
            const before = this.report().listed;
            this.record = await inTime(this.sources.readVerifier);
            this.misses = 0;
            if (before !== false && this.report().listed === false) {
                const fault = this.record
                    ? 'the verifier does not list this key; add it with `update`'
                    : 'the verifier is not registered; check --verifier, or run `register`';
                this.recorder.note({ warning: `Signatures will not count, because ${fault}.` });
            }
        } catch (error) {
            if (this.misses++ === 0) {
                this.recorder.note({ warning: `The key could not be checked. ${reasonOf(error)}.` });
            }
        }
    }
}

async function inTime<T>(work?: () => Promise<T>): Promise<T | undefined> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>(
        (_, reject) => (timer = setTimeout(() => reject(new Error('There was no answer')), PATIENCE_MS)),
    );
    try {
        return await Promise.race([work?.(), late]);
    } finally {
        clearTimeout(timer);
    }
}
