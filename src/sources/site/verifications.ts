// The work behind an upload: compile, store, collect the quorum, pay.
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { runWrites } from '../../chain/write/pipeline';
import type { WriteSession } from '../../chain/write/write';
import { type Finding, gradeOf, type SourcesGrade, whyMatchesOnly } from '../../compilers/examine/grade';
import { toHex } from '../../input/bytes';
import { boundedQueue, limiter } from '../../input/concurrency';
import { HttpError } from '../../web/http';
import {
    decoyIn,
    mismatchOf,
    rebuild,
    rebuildAs,
    type RebuildOptions,
    type Rebuilt,
    withBuild,
} from '../compile/rebuild';
import { siblingWith } from '../compile/tact-results';
import { standsFor } from '../model/code-hash';
import type { Bundle } from '../model/manifest';
import { type Publisher, publishSources, requireRunning, type Submission } from '../operations/publish';

export type Verified =
    | {
          result: 'match' | 'already_verified';
          compiledHash: Buffer;
          grade: SourcesGrade;
          findings: Finding[];
          transaction?: string;
      }
    | { result: 'mismatch'; compiledHash: Buffer; explanation: string };

const [MAX_COMPILING, MAX_UNFINISHED] = [2, 16];

export class Verifications {
    private readonly admit = boundedQueue(MAX_UNFINISHED, 0, () => new HttpError(503, 'busy', 'The queue is full'));
    private readonly toCompile = limiter(MAX_COMPILING);
    /** One wallet pays, and each payment needs the seqno that the last one left. */
    private readonly toPay = limiter(1);
    private readonly unfinished = new Set<{ codeHash: Buffer; status: 'queued' | 'compiling' }>();

    constructor(
        private readonly publisher: Publisher,
        private readonly session: WriteSession,
        private readonly options: RebuildOptions & { allowMatchesOnly?: boolean },
    ) {}

    statusOf(codeHash: Buffer): 'queued' | 'compiling' | undefined {
        return [...this.unfinished].find((job) => job.codeHash.equals(codeHash))?.status;
    }

    /** The upload is read only once it has a place, so that the queue bounds memory too. */
    run(read: () => Promise<Submission>): Promise<Verified & { codeHash: Buffer }> {
        return this.admit(async () => {
            const submission = await read();
            const job = { codeHash: submission.codeHash, status: 'queued' as 'queued' | 'compiling' };
            this.unfinished.add(job);
            try {
                return { ...(await this.verify(submission, () => (job.status = 'compiling'))), codeHash: job.codeHash };
            } finally {
                this.unfinished.delete(job);
            }
        });
    }

    private async verify(submission: Submission, onStart: () => void): Promise<Verified> {
        const { codeHash, address } = submission;
        if (address) {
            await blaming(400, () => requireRunning(this.session, address, codeHash));
        }
        const { bundle, rebuilt } = await blaming(422, () =>
            this.toCompile(() => (onStart(), this.compile(submission))),
        );
        const { codeHash: compiledHash, npmVersion, findings } = rebuilt;
        const [explanation, decoy] = [mismatchOf(bundle, rebuilt, codeHash), decoyIn(rebuilt)];
        if (explanation) {
            return { result: 'mismatch', compiledHash, explanation };
        }
        if (decoy) {
            throw new HttpError(422, 'unused_file', decoy);
        }
        const grade = gradeOf(rebuilt);
        if (grade !== 'verified' && !this.options.allowMatchesOnly) {
            throw new HttpError(422, 'matches_only', whyMatchesOnly(findings));
        }
        const write = publishSources(this.publisher, { ...submission, grade, bundle: withBuild(bundle, npmVersion) });
        const note = (line: string) => this.session.note(`${toHex(codeHash).slice(0, 8)}: ${line}`);
        const pay = () => runWrites({ ...this.session, note }, (perform) => perform(write));
        const { status, transactions } = await blaming(502, () => this.toPay(pay));
        return {
            result: status === 'unchanged' ? 'already_verified' : 'match',
            compiledHash,
            grade,
            findings,
            transaction: transactions[0],
        };
    }

    private async compile({ bundle, codeHash }: Submission): Promise<{ bundle: Bundle; rebuilt: Rebuilt }> {
        const rebuilt = await rebuildAs(codeHash, bundle, this.options);
        const sibling = !standsFor(codeHash, rebuilt.codeHash) && siblingWith(bundle, rebuilt.results, codeHash);
        return sibling ? { bundle: sibling, rebuilt: await rebuild(sibling, this.options) } : { bundle, rebuilt };
    }
}

/** Our own errors are fit to show to whoever has the key. */
async function blaming<T>(status: number, work: () => Promise<T>): Promise<T> {
    try {
        return await work();
    } catch (error) {
        throw error instanceof VerifierRegistryError ? new HttpError(status, 'failed', error.message) : error;
    }
}
