// Holding forwards against co-signers' logs.
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { fileError } from '../../input/files/read';
import type { Membership } from '../cosigner/keys';
import type { Forward } from './events';

/** A key, or one member's share of a group's key. A key alone is a group of one. */
type Holder = Membership;

interface Line {
    time?: string;
    network?: string;
    registry?: string;
    verifierId?: string;
    event?: string;
    decision?: string;
    hash?: string;
    publicKey?: string;
    group?: Holder;
    groups?: Holder[];
}

/** `unlogged` means that a key was used outside its co-signer. `undecided` means that these logs cannot tell. */
export interface Standing {
    standing: 'logged' | 'unlogged' | 'undecided' | 'other keys';
    keys: string[];
}

export class Logs {
    private readonly holders = new Map<string, Holder & { hashes: Set<string> }>();
    /** Lines that are not JSON, such as a policy's own output or one that a crash cut short. */
    skippedLines = 0;
    /** The Unix time of the earliest line. */
    startsAt = Infinity;

    constructor(private readonly place: Pick<Line, 'network' | 'registry' | 'verifierId'> = {}) {}

    get keys(): string[] {
        return [...new Set([...this.holders.values()].map(({ publicKey }) => publicKey))];
    }

    /** Only `wanted` hashes are kept, since a log can be far larger than memory. */
    async read(file: string, wanted: Set<string>): Promise<void> {
        const named = new Set<Set<string>>();
        const unnamed: string[] = [];
        let isOfOthers: boolean | undefined;
        try {
            const raw = createReadStream(file);
            const input = file.endsWith('.gz') ? pipeline(raw, createGunzip(), () => {}) : raw;
            for await (const text of createInterface({ input, crlfDelay: Infinity })) {
                const line = this.parse(text);
                this.startsAt = Math.min(this.startsAt, Date.parse(line.time ?? '') / 1000 || Infinity);
                if (line.event === 'opened') {
                    const isOurs = Object.entries(this.place).every(
                        ([name, value]) => (line[name as 'network'] ?? value) === value,
                    );
                    isOfOthers = (isOfOthers ?? true) && !isOurs;
                }
                const sets = holdersIn(line).map((holder) => this.hashesOf(holder));
                sets.forEach((hashes) => named.add(hashes));
                const { decision, hash = '' } = line;
                if (decision === 'signed' && wanted.has(hash)) {
                    sets.forEach((hashes) => hashes.add(hash));
                    unnamed.push(...(sets.length === 0 ? [hash] : []));
                }
            }
        } catch (error) {
            throw fileError(file, error);
        }
        if (isOfOthers) {
            throw new InvalidInputError(file, 'is the log of a co-signer for another verifier, registry or network');
        }
        if (named.size === 0) {
            throw new InvalidInputError(
                file,
                "names no key. It must be a co-signer's log; join one of an earlier release to the log that follows it",
            );
        }
        // The lines of earlier releases name no key.
        named.forEach((hashes) => unnamed.forEach((hash) => hashes.add(hash)));
    }

    judge({ hash, signers, hidesSigners }: Forward): Standing {
        const found = this.keys.map((key) => {
            const members = [...this.holders.values()].filter(({ publicKey }) => publicKey === key);
            const lacking = members.filter(({ hashes }) => !hashes.has(hash)).length;
            const { size, threshold } = members[0] as Holder;
            if (!signers.includes(key)) {
                return { key, standing: hidesSigners && lacking === members.length ? 'undecided' : 'other keys' };
            }
            // Too few members are left to have signed.
            const isUnlogged = size - lacking < threshold;
            return { key, standing: isUnlogged ? 'unlogged' : lacking < members.length ? 'logged' : 'undecided' };
        });
        const keysWith = (standing: string) => found.filter((each) => each.standing === standing).map(({ key }) => key);
        const standing = (['unlogged', 'undecided', 'logged'] as const).find((each) => keysWith(each).length > 0);
        return standing ? { standing, keys: keysWith(standing) } : { standing: 'other keys', keys: [] };
    }

    private parse(text: string): Line {
        try {
            return Object(JSON.parse(text.trim() || '{}')) as Line;
        } catch {
            this.skippedLines++;
            return {};
        }
    }

    private hashesOf(holder: Holder): Set<string> {
        const id = `${holder.publicKey} ${holder.member}`;
        const known = this.holders.get(id) ?? { ...holder, hashes: new Set<string>() };
        this.holders.set(id, known);
        return known.hashes;
    }
}

function holdersIn({ event, decision, publicKey, group, groups }: Line): Holder[] {
    const named = [{ publicKey, member: 1, threshold: 1, size: 1 }, group, ...(Array.isArray(groups) ? groups : [])];
    return event === 'opened' || decision === 'signed' ? named.filter(isHolder) : [];
}

function isHolder(value: unknown): value is Holder {
    const { publicKey, member, threshold, size } = Object(value) as Partial<Holder>;
    return (
        typeof publicKey === 'string' &&
        /^[0-9a-f]{64}$/.test(publicKey) &&
        [member, threshold, size].every(Number.isInteger)
    );
}
