// What the log says, and the rule that no signature leaves before its line is written.
import type { Cell } from '@ton/core';
import { opOf } from '../../../wrappers/common/cells';
import { buildDescription } from '../../../wrappers/registry/description';
import { toHex } from '../../input/bytes';
import { printable } from '../../input/printable';
import { HttpError } from '../../web/http';
import { commentOf, formatOp } from '../quorum/comment';
import type { SigningRequest } from '../quorum/request';

const MAX_LOGGED_TEXT = 500;
/** While a log is stalled, its lines wait in memory. */
const MAX_WAITING_LINES = 2000;

export class Recorder {
    /** Whether the last line was not written. */
    fails = false;
    /** Lines that were not written, or not in time. */
    missed = 0;
    private waiting = 0;

    constructor(
        private readonly log: (line: string) => unknown,
        private readonly timeoutMs: number,
    ) {}

    /** Resolves once the line is written, and throws an `HttpError` if that is not known in time. */
    async record(fields: object): Promise<void> {
        let timer: NodeJS.Timeout | undefined;
        const late = new Promise((_, reject) => {
            timer = setTimeout(() => reject(new Error(`it took more than ${this.timeoutMs} ms`)), this.timeoutMs);
        });
        try {
            await Promise.race([this.write(fields), late]);
            this.fails = false;
        } catch (cause) {
            this.missed++;
            this.fails = true;
            const refusal = new HttpError(503, 'log_failed', 'The log cannot be written, so nothing is signed');
            throw Object.assign(refusal, { cause });
        } finally {
            clearTimeout(timer);
        }
    }

    /** For a line that no signature depends on. */
    note(fields: object): void {
        this.record(fields).catch(() => {});
    }

    private async write(fields: object): Promise<void> {
        if (this.waiting >= MAX_WAITING_LINES) {
            throw new Error('it has stalled');
        }
        this.waiting++;
        try {
            await this.log(logLine(fields));
        } finally {
            this.waiting--;
        }
    }
}

export function logLine(fields: object): string {
    return printable(JSON.stringify({ time: new Date().toISOString(), ...fields }));
}

/** An error with its cause, which may be the operator's own and so is for the log alone. */
export function reasonOf(error: unknown): string {
    const { message = String(error), cause } = Object(error) as Partial<Error>;
    const { message: causeMessage } = Object(cause) as Partial<Error>;
    return shortened(causeMessage ? `${message}: ${causeMessage}` : message);
}

function shortened(text: string): string {
    return text.length > MAX_LOGGED_TEXT ? `${text.slice(0, MAX_LOGGED_TEXT)}…` : text;
}

export function subjectOf({ description }: SigningRequest): object {
    const { sender, target, payload } = description;
    const hash = toHex(buildDescription(description).hash());
    return { hash, sender: sender.toRawString(), target: target.toRawString(), ...meaningOf(payload) };
}

/** Only for what is signed, or anyone could fill the disk with payloads. */
export function wholeOf({ description }: SigningRequest): object {
    return { description: buildDescription(description).toBoc({ idx: false, crc32: false }).toString('base64') };
}

function meaningOf(payload: Cell): { comment: string } | { op: string } | null {
    const [comment, op] = [commentOf(payload), opOf(payload)];
    if (comment !== null) {
        return { comment: shortened(comment) };
    }
    return op === null ? null : { op: formatOp(op) };
}
