// What became of each payment, with a file for each, so that it counts once through restarts.
import { mkdirSync, readdirSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { unixTime } from '../../../wrappers/common/time';
import { claimFile } from '../../input/files/claim';
import { fileError, readInputFile } from '../../input/files/read';
import { syncFolder, writeFileAtomically } from '../../input/files/write';
import { checkVersion, parseJson } from '../../input/json';
import { checkInRange } from '../../input/range';
import { listOf, objectOf, tableOf, textLike } from '../../input/shapes';
import type { Payment } from './inbox';

export interface Entry extends Payment {
    status: 'unspent' | 'spent';
    /** The bytes that were stored for each text that it was tried with. */
    texts: Record<string, number>;
    /** The manifest's URL in a message that may have been sent, while its end is not known. */
    sent?: string;
    /** What each attempt took from the daily budget, in nanotons. */
    charges: { time: number; amount: number }[];
}

export const DAY_SECONDS = 86_400;
export const BLOCK_BYTES = 4096;
const VERSION = 1;
const FILE_NAME = /^[0-9a-f]{64}\.json$/;

const whole = (field: string, value: unknown) => checkInRange(field, value, 0, Number.MAX_SAFE_INTEGER);
const text = textLike(/./s, 'must be text', 100);
const parseEntry = objectOf<Entry & { version: number }>(
    {
        version: whole,
        hash: text,
        comment: text,
        time: whole,
        status: (field, value) => textLike(/^(un)?spent$/, 'must be spent or unspent')(field, value) as 'spent',
        sent: text,
        texts: tableOf(text, whole),
        charges: listOf(objectOf({ time: whole, amount: whole }, ['time', 'amount']), 0, Infinity),
    },
    ['hash', 'comment', 'time', 'status', 'texts', 'charges'],
);

/** What a file takes on a disk. */
export function sizeOnDisk(bytes: number): number {
    return Math.max(1, Math.ceil(bytes / BLOCK_BYTES)) * BLOCK_BYTES;
}

export class Ledger {
    private readonly entries = new Map<string, Entry>();
    readonly close: () => void;

    constructor(private readonly folder: string) {
        try {
            mkdirSync(folder, { recursive: true });
        } catch (error) {
            throw fileError(folder, error);
        }
        for (const name of readdirSync(folder).filter((each) => FILE_NAME.test(each))) {
            const entry = readInputFile(path.join(folder, name), (bytes) => {
                const json = parseJson('the payment', bytes);
                checkVersion(json, VERSION);
                return parseEntry('payment', json);
            });
            this.entries.set(entry.hash, entry);
        }
        const inUse = (where: string) => new InvalidInputError(folder, `is in use by another service ${where}`);
        this.close = claimFile(path.join(realpathSync(folder), 'ledger'), inUse);
    }

    get(hash: string): Entry | undefined {
        return this.entries.get(hash);
    }

    all(): Entry[] {
        return [...this.entries.values()];
    }

    unspentByComment(): Map<string, Entry> {
        return new Map(this.all().flatMap((entry) => (entry.status === 'unspent' ? [[entry.comment, entry]] : [])));
    }

    /** Once it returns, the entry outlives a kill or a power cut. */
    save(entry: Entry): void {
        const content = JSON.stringify({ ...entry, version: VERSION });
        writeFileAtomically(path.join(this.folder, `${entry.hash}.json`), content, { replace: true });
        syncFolder(this.folder);
        this.entries.set(entry.hash, entry);
    }

    bytesUsed(): number {
        return sum(this.all().flatMap(({ texts }) => [BLOCK_BYTES, ...Object.values(texts)]));
    }

    chargedInLastDay(): bigint {
        const recent = this.all().flatMap(({ charges }) =>
            charges.filter(({ time }) => time > unixTime() - DAY_SECONDS),
        );
        return BigInt(sum(recent.map(({ amount }) => amount)));
    }
}

export function sum(numbers: number[]): number {
    return numbers.reduce((total, each) => total + each, 0);
}
