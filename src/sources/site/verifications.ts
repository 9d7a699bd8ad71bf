// The work behind an upload: compile, store, collect the quorum, pay.
import type { Cell } from '@ton/core';
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { parseDescription } from '../../../wrappers/registry/description';
import { parsePublication } from '../../../wrappers/sources/payload';
import { WriteFailedError, type WriteReport } from '../../chain/outcome/report';
import { OutcomeUnknownError } from '../../chain/payment/payment';
import { runWrites } from '../../chain/write/pipeline';
import type { Perform, Write, WriteSession } from '../../chain/write/write';
import {
    type Examination,
    type Finding,
    gradeOf,
    type SourcesGrade,
    whyMatchesOnly,
} from '../../compilers/examine/grade';
import { toHex } from '../../input/bytes';
import { boundedQueue, limiter } from '../../input/concurrency';
import { HttpError } from '../../web/http';
import { misleadingIn } from '../backend/misleading';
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
import { type Bundle, formatManifest, parseManifest } from '../model/manifest';
import { withReadableCopies } from '../model/tact-package';
import { type Publisher, publishSources, requireRunning, type Submission } from '../operations/publish';

/** Sources that give the code, and have a grade that this service takes. */
export interface Accepted extends Examination {
    submission: Submission & { grade: SourcesGrade };
    compiledHash: Buffer;
}

export interface Mismatch {
    result: 'mismatch';
    codeHash: Buffer;
    compiledHash: Buffer;
    explanation: string;
}

export interface Published {
    result: 'match' | 'already_verified';
    codeHash: Buffer;
    compiledHash: Buffer;
    grade: SourcesGrade;
    findings: Finding[];
    transaction?: string;
}

/** For whoever accounts for the wallet's coins. */
export interface Accounting {
    /** Called with the manifest's URL when the message is ready to be sent. It throws to stop that. */
    before(url: string): Promise<void>;
    /** Called once the end is known, while a rerun would still find it in the journal. With no report, nothing was sent. */
    after(report?: WriteReport): Promise<void>;
}

const [MAX_COMPILING, MAX_UNFINISHED] = [2, 16];

export class Verifications {
    private readonly admit = boundedQueue(MAX_UNFINISHED, 0, () => new HttpError(503, 'busy', 'The queue is full'));
    private readonly toCompile = limiter(MAX_COMPILING);
    /** One wallet pays, and each payment needs the seqno that the last one left. */
    private readonly toPay = limiter(1);
    /** Only key holders'. Blueprint waits while its code is listed, and a stranger can name any. */
    private readonly unfinished = new Set<{ codeHash: Buffer; status: 'queued' | 'compiling' }>();

    constructor(
        private readonly publisher: Publisher,
        private readonly session: WriteSession,
        readonly options: RebuildOptions & { allowMatchesOnly?: boolean },
        private readonly onPublished: () => void,
    ) {}

    statusOf(codeHash: Buffer): 'queued' | 'compiling' | undefined {
        return [...this.unfinished].find((job) => job.codeHash.equals(codeHash))?.status;
    }

    /** A key holder's upload. It is read only once it has a place, so that the queue bounds memory too. */
    run(read: () => Promise<Submission>): Promise<Published | Mismatch> {
        return this.admit(async () => {
            const submission = await read();
            const job = { codeHash: submission.codeHash, status: 'queued' as 'queued' | 'compiling' };
            this.unfinished.add(job);
            try {
                const examined = await this.examine(submission, (compile) =>
                    this.toCompile(() => ((job.status = 'compiling'), compile())),
                );
                return 'explanation' in examined ? examined : await this.publish(examined);
            } finally {
                this.unfinished.delete(job);
            }
        });
    }

    /** It stores and pays nothing. */
    async examine(submission: Submission, inTurn: ReturnType<typeof limiter>): Promise<Accepted | Mismatch> {
        const { codeHash, address } = submission;
        if (address) {
            await blaming(400, () => requireRunning(this.session, address, codeHash));
        }
        const { bundle, rebuilt } = await blaming(422, () => inTurn(() => this.compile(submission)));
        const { codeHash: compiledHash, npmVersion, findings, asm } = rebuilt;
        const [explanation, decoy] = [mismatchOf(bundle, rebuilt, codeHash), decoyIn(rebuilt)];
        if (explanation) {
            return { result: 'mismatch', codeHash, compiledHash, explanation };
        }
        if (decoy) {
            throw new HttpError(422, 'unused_file', decoy);
        }
        const grade = gradeOf(rebuilt);
        if (grade !== 'verified' && !this.options.allowMatchesOnly) {
            throw new HttpError(422, 'matches_only', whyMatchesOnly(findings));
        }
        const accepted = { ...submission, grade, bundle: withBuild(bundle, npmVersion) };
        // Nobody must pay for what every backend would refuse.
        const manifest = undatedManifest(accepted);
        const misleading = misleadingIn(parseManifest(manifest), manifest);
        if (misleading) {
            throw new HttpError(422, 'misleading', `The manifest of these files ${misleading}. Rename them`);
        }
        return { submission: accepted, compiledHash, findings, asm };
    }

    async publish({ submission, compiledHash, findings }: Accepted, accounting?: Accounting): Promise<Published> {
        const { codeHash, grade } = submission;
        const write = publishSources(this.publisher, submission);
        const prepare: Write['prepare'] = async (context) => {
            const transfer = await write.prepare(context);
            if ('value' in transfer) {
                await accounting?.before(urlIn(transfer.body));
            }
            return transfer;
        };
        const note = (line: string) => this.session.note(`${toHex(codeHash).slice(0, 8)}: ${line}`);
        const pay = async (perform: Perform) => {
            const report = await perform({ ...write, prepare }).catch(async (error: unknown) => {
                if (!(error instanceof OutcomeUnknownError)) {
                    await accounting?.after(error instanceof WriteFailedError ? error.report : undefined);
                }
                throw error;
            });
            await accounting?.after(report);
            return report;
        };
        const { status, transactions } = await blaming(502, () =>
            this.toPay(() => runWrites({ ...this.session, note }, pay)),
        ).finally(this.onPublished);
        const result = status === 'unchanged' ? 'already_verified' : 'match';
        return { result, codeHash, compiledHash, grade, findings, transaction: transactions[0] };
    }

    private async compile({ bundle, codeHash }: Submission): Promise<{ bundle: Bundle; rebuilt: Rebuilt }> {
        const rebuilt = await rebuildAs(codeHash, bundle, this.options);
        const sibling = !standsFor(codeHash, rebuilt.codeHash) && siblingWith(bundle, rebuilt.results, codeHash);
        return sibling ? { bundle: sibling, rebuilt: await rebuild(sibling, this.options) } : { bundle, rebuilt };
    }
}

/** The same for the same upload, whenever it comes. */
export function undatedManifest({ bundle, codeHash, grade, address }: Submission): Buffer {
    const facts = { codeHash, grade, knownContractAddress: address?.toRawString() ?? null, verificationDate: 0 };
    return formatManifest(withReadableCopies(bundle), facts);
}

function urlIn(forwardMessage: Cell): string {
    return parsePublication(parseDescription(forwardMessage.refs[0] as Cell).payload).url;
}

/** Gives our own errors a status, and so lets the client see them. */
export async function blaming<T>(status: number, work: () => Promise<T>): Promise<T> {
    try {
        return await work();
    } catch (error) {
        throw error instanceof VerifierRegistryError ? new HttpError(status, 'failed', error.message) : error;
    }
}
