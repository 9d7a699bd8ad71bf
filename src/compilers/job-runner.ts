import { fork } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { type Job, OUT_OF_MEMORY_MARK, Refuted, type Report } from './child/job';
import { MIB } from './limits';

const NODE = parseInt(process.versions.node);
/** A compiler uses a part of its code. From Node 22 on, only that part is translated by default. */
const LAZY_WASM = NODE < 22 ? ['--wasm-lazy-compilation'] : [];
/** A contract compiles in a second, and optimising the compiler takes longer. Node refuses a flag that it does not know. */
const LATE_OPTIMISING = NODE <= 24 ? ['--wasm-tiering-budget=100000000'] : [];

export const SHORT_RUN_FLAGS = [...LAZY_WASM, ...LATE_OPTIMISING];
/** A check runs solc once, which is not worth optimising, beside snarkjs's few hot loops, which are. */
const MIXED_RUN_FLAGS = [...LAZY_WASM, ...(NODE <= 24 ? ['--wasm-tiering-budget=20000000'] : [])];

/** The child is plain Node, so it runs the built form of a module even when this one runs from source. */
export function builtModule(folder: string, name: string): string {
    const root = path.join(__dirname, '../..');
    const built = __filename.endsWith('.ts') ? path.join(root, 'dist', path.relative(root, folder)) : folder;
    return path.join(built, `${name}.js`);
}

/** Gives `work` a new private folder, which is removed afterwards, and also if the process exits meanwhile. */
export async function inJobFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
    const folder = await mkdtemp(path.join(tmpdir(), 'verifier-registry-check-'));
    const remove = () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    process.on('exit', remove);
    try {
        return await work(folder);
    } finally {
        process.off('exit', remove);
        remove();
    }
}

/** Gives what the job's `run` does. However it ends, the child process has gone by then. */
export async function runJob<Value, Step extends string = string>(
    job: Job,
    { folder, signal, begin }: { folder: string; signal: AbortSignal; begin?: (step: Step) => void },
): Promise<Value> {
    const memoryMiB = job.memoryBytes / MIB;
    const child = fork(builtModule(__dirname, 'child/main'), {
        cwd: folder,
        env: {},
        // Above the cap, so that it is the watchdog that ends the process, and says why.
        execArgv: [
            `--max-old-space-size=${2 * memoryMiB}`,
            ...(job.module === COMPILE_JOB ? SHORT_RUN_FLAGS : MIXED_RUN_FLAGS),
        ],
        stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
        killSignal: 'SIGKILL',
        signal,
    });
    let last: Report | undefined;
    child.on('message', (report: Report) => {
        if (report.kind === 'step') {
            begin?.(report.step as Step);
        } else {
            last = report;
            // The threads of snarkjs would keep it alive.
            child.kill('SIGKILL');
        }
    });
    let ending: string | undefined;
    child.on('error', ({ message }) => (ending ??= message));
    child.once('spawn', () => child.send(job));
    await new Promise((closed) =>
        child.on('close', (code, killedBy) => closed((ending ??= killedBy ?? `exit code ${code}`))),
    );

    if (last?.kind === 'refuted') {
        throw new Refuted(last.message, last.detail, last.isInCode);
    }
    if (last?.kind === 'fault') {
        throw new Error(last.message);
    }
    if (last?.kind !== 'passed') {
        throw existsSync(path.join(folder, OUT_OF_MEMORY_MARK))
            ? new Error(`the tools needed more than ${memoryMiB} MiB of memory`)
            : new Error(`the tools' process ended with no result (${ending})`);
    }
    return last.value as Value;
}

/** The job that takes a `CompileTask`. */
export const COMPILE_JOB = builtModule(__dirname, 'child/compile');
