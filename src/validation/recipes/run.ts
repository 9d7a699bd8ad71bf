// What every recipe does on the way: ask a node, download, and run a job, each within its limit.
import path from 'node:path';
import type { Artifact } from '../../../wrappers/validation/types';
import { downloadCached, trimCache } from '../../compilers/cache';
import { type Job, messageOf } from '../../compilers/child/job';
import { download, hashOf, sizeOf } from '../../compilers/download';
import { builtModule, runJob } from '../../compilers/job-runner';
import { type CheckLimits, MIB, withDeadline } from '../../compilers/limits';
import { toHex } from '../../input/bytes';
import { fileError } from '../../input/files/read';
import { isPublicIp } from '../../input/host';
import type { CheckOptions } from './options';
import type { CheckStep } from './steps';

export type Run = Omit<CheckOptions, 'onStep'> & {
    limits: CheckLimits;
    project: string;
    /** Private, and removed afterwards. */
    folder: string;
    begin: (step: CheckStep) => void;
    /** For a step that began earlier, and has failed while later ones ran. */
    returnTo: (step: CheckStep) => void;
};

export interface Passed {
    notChecked: string[];
    isClone?: boolean;
    powersOfTau?: string;
}

const NODE_TIMEOUT_MS = 60_000;
const CACHE_MIB = 16_384;

export function askNode<T>(run: Run, ask: (signal: AbortSignal) => Promise<T>): Promise<T> {
    return withDeadline({ ms: NODE_TIMEOUT_MS, problem: 'the node did not answer in time', outer: run.signal }, ask);
}

export function recipeJob(name: string): string {
    return builtModule(__dirname, `child/${name}`);
}

export function inChild<Value>(
    { limits, folder, begin, signal: outer }: Run,
    module: string,
    task: unknown,
    files: Job['files'] = [],
): Promise<Value> {
    const job = { module, task, files, memoryBytes: limits.memoryMiB * MIB };
    const problem = `the tools took more than ${limits.runMs / 1000} s`;
    return withDeadline({ ms: limits.runMs, problem, outer }, (signal) =>
        runJob<Value, CheckStep>(job, { folder, signal, begin }),
    );
}

export function downloadAll(run: Run, artifacts: Artifact[]): Promise<Job['files']> {
    const { limits, cache, folder } = run;
    run.begin('artifacts');
    const mayConnectTo = run.allowPrivate === true ? () => true : isPublicIp;
    const problem = `the downloads took more than ${limits.downloadMs / 1000} s`;
    return withDeadline({ ms: limits.downloadMs, problem, outer: run.signal }, async (signal) => {
        const files: Job['files'] = [];
        let maxBytes = limits.downloadMiB * MIB;
        if (cache) {
            trimCache(cache, Math.max(maxBytes, CACHE_MIB * MIB));
        }
        for (const [index, artifact] of artifacts.entries()) {
            const { name } = artifact;
            const onProgress = (bytes: number, total: number | null) => run.onProgress?.({ name, bytes, total });
            const mirror = Object.entries(run.mirrors ?? {}).find(([each]) => each === name)?.[1];
            // A mirror is the validator's own choice.
            const rules = { maxBytes, mayConnectTo: mirror ? () => true : mayConnectTo, signal, onProgress };
            const wanted = { ...artifact, url: mirror ?? artifact.url };
            try {
                if (mirror && !/^https?:\/\//i.test(mirror)) {
                    files.push([name, await checkedFile(mirror, artifact, signal)]);
                    continue;
                }
                const cached = cache ? await downloadCached(wanted, cache, rules) : null;
                // By number, so that no name from a record reaches the file system.
                const file = cached ?? path.join(folder, `artifact-${index}`);
                maxBytes -= cached ? sizeOf(cached) : await download(wanted, file, rules);
                files.push([name, file]);
            } catch (error) {
                throw new Error(`${name}: ${messageOf(error)}`);
            }
        }
        return files;
    });
}

async function checkedFile(file: string, { sha256 }: Artifact, signal: AbortSignal): Promise<string> {
    const found = await hashOf(file, signal).catch((error: unknown) => Promise.reject(fileError(file, error)));
    if (found !== toHex(sha256)) {
        throw new Error(`${file} has the SHA-256 ${found}, and the record says ${toHex(sha256)}`);
    }
    return path.resolve(file);
}
