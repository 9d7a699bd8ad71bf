// What the site works out for itself, in child processes: grades and disassemblies. Each is done once, and in turn.
import type { Cell } from '@ton/core';
import { setTimeout as delay } from 'node:timers/promises';
import { toBase64 } from '../../../wrappers/common/cells';
import type { SourceRecord } from '../../../wrappers/SourceItem';
import { builtModule, inJobFolder, runJob } from '../../compilers/job-runner';
import { MIB, withDeadline } from '../../compilers/limits';
import { toHex } from '../../input/bytes';
import { HttpError } from '../../web/http';
import { type Check, checkVoucher } from '../compile/check';
import type { RebuildOptions } from '../compile/rebuild';
import type { ContentSource } from '../reader/gateways';
import { visitorsQueue } from './queue';

const [MAX_KEPT, MAX_WAITING] = [200, 16];
/** A missing compiler may be installed, and a gateway may come back. */
const TRY_AGAIN_MS = 60_000;
const PATIENCE_MS = 15_000;
const DISASSEMBLY = { ms: 10_000, memoryBytes: 512 * MIB };

export class Workshop {
    private readonly checks = new Map<string, Promise<Check>>();
    private readonly disassemblies = new Map<string, Promise<string | null>>();
    /** Anyone can stake and publish what is slow to compile. That must not hold up the site's own verifier. */
    private readonly queues = {
        ours: visitorsQueue(1, MAX_WAITING),
        others: visitorsQueue(1, MAX_WAITING),
        code: visitorsQueue(1, MAX_WAITING),
    };

    constructor(
        private readonly content: ContentSource,
        private readonly options: RebuildOptions & { verifierId?: bigint },
    ) {}

    check(record: SourceRecord): Promise<Check> {
        const id = `${toHex(record.codeHash)} ${record.url}`;
        const inTurn = this.queues[record.verifierId === this.options.verifierId ? 'ours' : 'others'];
        return kept(this.checks, id, async () => {
            const check = await inTurn(() => checkVoucher(this.content, record, this.options));
            if (check.grade === null) {
                setTimeout(() => this.checks.delete(id), TRY_AGAIN_MS).unref();
            }
            return check;
        });
    }

    /** `null` if the disassembler cannot read it within its limits. */
    disassembly(code: Cell): Promise<string | null> {
        const { ms, memoryBytes } = DISASSEMBLY;
        const job = {
            module: builtModule(__dirname, 'disassemble-child'),
            task: toBase64(code),
            files: [],
            memoryBytes,
        };
        const run = (folder: string) =>
            withDeadline({ ms, problem: 'it took too long' }, (signal) => runJob<string>(job, { folder, signal }));
        return kept(this.disassemblies, toHex(code.hash()), () =>
            this.queues.code(() => inJobFolder(run).catch(() => null)),
        );
    }
}

/** A refusal for a full queue is not kept. */
function kept<T>(results: Map<string, Promise<T>>, id: string, work: () => Promise<T>): Promise<T> {
    const result = results.get(id) ?? work();
    results.delete(id);
    results.set(id, result);
    [...results.keys()].slice(0, -MAX_KEPT).forEach((oldest) => results.delete(oldest));
    result.catch(() => results.delete(id));
    return result;
}

/** `undefined` if the work is not done while a visitor would wait, or has no place in its queue yet. */
export async function ifSoon<T>(work: Promise<T>): Promise<T | undefined> {
    const waiting = new AbortController();
    try {
        return await Promise.race([work, delay(PATIENCE_MS, undefined, { signal: waiting.signal })]);
    } catch (error) {
        if (error instanceof HttpError) {
            return undefined;
        }
        throw error;
    } finally {
        waiting.abort();
    }
}
