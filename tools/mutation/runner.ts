import { Cell } from '@ton/core';
import { ChildProcess, fork } from 'node:child_process';
import path from 'node:path';
import { writeBuilds } from '../builds';
import { ROOT } from '../func';
import type { Verdict } from './jest-worker';

/** Jest keeps some memory from every run, so a worker is replaced after this many. */
const RUNS_PER_WORKER = 100;

export type Result = Exclude<Verdict, { kind: 'broken' }> | { kind: 'timeout' };

/** Runs test files, one at a time, on the builds that it was last given. */
export class Runner {
    private worker?: ChildProcess;
    private runs = 0;

    constructor(private readonly folder: string) {}

    use(codes: Map<string, Cell>): void {
        writeBuilds(this.folder, 'current', codes);
    }

    /** Rejects when the file cannot run at all, which says nothing about the contract. */
    async run(file: string, timeoutMs: number): Promise<Result> {
        const worker = (this.worker ??= fork(path.join(__dirname, 'jest-worker.ts'), {
            cwd: ROOT,
            execArgv: ['--require', 'ts-node/register'],
            env: { ...process.env, CONTRACT_BUILDS: this.folder },
        }));
        let timer: NodeJS.Timeout | undefined;
        const result = await new Promise<Verdict | Result>((resolve) => {
            timer = setTimeout(() => resolve({ kind: 'timeout' }), timeoutMs);
            worker.once('message', resolve).once('exit', () => resolve({ kind: 'broken', reason: 'Jest crashed' }));
            worker.send(file);
        });
        clearTimeout(timer);
        worker.removeAllListeners('message').removeAllListeners('exit');
        if (result.kind === 'broken') {
            throw new Error(`${file} cannot run: ${result.reason}`);
        }
        if (result.kind === 'timeout' || ++this.runs >= RUNS_PER_WORKER) {
            this.stop();
        }
        return result;
    }

    stop(): void {
        this.worker?.kill('SIGKILL');
        this.worker = undefined;
        this.runs = 0;
    }
}
