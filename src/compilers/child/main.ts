// The process in which the tools run. It does one job, and its parent ends it.
import '../../input/no-debugger';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { type Job, type JobContext, messageOf, Refuted, type Report } from './job';

interface JobModule {
    run(task: unknown, context: JobContext): Promise<unknown>;
}

function report(message: Report): Promise<unknown> {
    return new Promise((sent) => process.send?.(message, sent));
}

function contextOf({ files }: Job): JobContext {
    function fileOf(name: string): string {
        const file = new Map(files).get(name);
        if (file === undefined) {
            throw new Error(`${name} is not one of the job's artifacts`);
        }
        return file;
    }
    return {
        begin: async (step) => void (await report({ kind: 'step', step })),
        artifacts: files.map(([name]) => name),
        fileOf,
        readText: (name) => new TextDecoder().decode(readFileSync(fileOf(name))),
        load: createRequire(__filename),
    };
}

async function run(job: Job): Promise<Report> {
    const { task, memoryBytes } = job;
    try {
        await once(new Worker(path.join(__dirname, 'watchdog.js'), { workerData: memoryBytes }), 'message');
        const context = contextOf(job);
        return { kind: 'passed', value: await context.load<JobModule>(job.module).run(task, context) };
    } catch (error) {
        return error instanceof Refuted
            ? { kind: 'refuted', message: error.message, detail: error.detail, isInCode: error.isInCode }
            : { kind: 'fault', message: messageOf(error) };
    }
}

process.once('message', (job: Job) => void run(job).then(report));
