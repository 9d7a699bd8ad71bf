// Running a check from the command line.
import { InvalidInputError } from '../../../wrappers/common/errors';
import type { DeploymentProfile } from '../../../wrappers/validation/types';
import type { Connection } from '../../chain/node/connection';
import { defaultCacheFolder } from '../../compilers/cache';
import { checkCount, type CheckLimits, MIB } from '../../compilers/limits';
import { parseSeconds } from '../../input/duration';
import type { Output } from '../../terminal/output';
import { comparableChain } from '../model/foreign-address';
import { checkDeployment, type CheckResult } from '../recipes/check';
import { type Chains, TON_CHAINS } from '../recipes/deployed-code';
import { parseEndpoint } from '../recipes/evm/rpc';
import type { CheckOptions } from '../recipes/options';

export interface CheckerOptions {
    rpc?: string;
    allowPrivate?: true;
    maxDownload?: string;
    maxMemory?: string;
    maxTime?: string;
    cache?: string | false;
    artifact?: string[];
}

/** 1 is also that of any error, which likewise says nothing about the deployment. */
export const EXIT_CODES = { success: 0, 'could-not-run': 1, failure: 2 };
const PROGRESS_EVERY_MS = 3000;
const MAX_SECONDS = 7 * 86_400;

export type Checker = (profile: DeploymentProfile, ton?: Connection) => Promise<CheckResult>;

/** Refuses wrong options at once. */
export function checkerOf(output: Output, options: CheckerOptions): Checker {
    const limits = parseLimits(options);
    const rpc = options.rpc?.trim();
    if (rpc) {
        parseEndpoint('--rpc', rpc);
    }
    const mirrors = parseMirrors(options.artifact ?? []);
    const cache = options.cache === false ? undefined : options.cache || defaultCacheFolder();
    const onStep = (step: string, description: string) => output.note(`${step}: checking that ${description}`);
    return (profile, ton) => {
        const unused = Object.keys(mirrors).filter((name) => !profile.artifacts.some((each) => each.name === name));
        output.note(...unused.map((name) => `Warning: this deployment has no artifact named ${name}.`));
        const chains: Chains = ton ? { [TON_CHAINS[ton.network]]: ton.client } : {};
        // Offered for whichever EVM chain the record names, since the check asks the endpoint for its chain id.
        if (rpc && comparableChain(profile.chain).startsWith('eip155:')) {
            chains[comparableChain(profile.chain)] = rpc;
        }
        const shared = {
            chains,
            limits,
            cache,
            mirrors,
            allowPrivate: options.allowPrivate,
            onStep,
            onProgress: progressOn(output),
        };
        return untilStopped((signal) => checkDeployment(profile, { ...shared, signal }));
    };
}

/** A line when each file starts to arrive, and one every few seconds after. */
function progressOn(output: Output): CheckOptions['onProgress'] {
    const inMiB = (bytes: number) => (bytes / MIB).toFixed(1);
    let last = { name: '', at: 0 };
    return ({ name, bytes, total }) => {
        if (name !== last.name || performance.now() - last.at >= PROGRESS_EVERY_MS) {
            last = { name, at: performance.now() };
            output.note(`  ${name}: ${inMiB(bytes)}${total === null ? '' : ` of ${inMiB(total)}`} MiB`);
        }
    };
}

function parseMirrors(texts: string[]): Record<string, string> {
    const entries = texts.map((text) => /^([^=]+)=(.+)$/s.exec(text)?.slice(1) as [string, string] | undefined);
    const mirrors = Object.fromEntries(entries.filter((entry) => entry !== undefined));
    if (Object.keys(mirrors).length < texts.length) {
        throw new InvalidInputError('--artifact', 'must be NAME=FILE or NAME=URL, once for each name');
    }
    return mirrors;
}

function parseLimits({ maxDownload, maxMemory, maxTime }: CheckerOptions): Partial<CheckLimits> {
    const count = (field: string, text?: string) => (text === undefined ? undefined : checkCount(field, Number(text)));
    const ms = maxTime === undefined ? undefined : parseSeconds('--max-time', maxTime, MAX_SECONDS) * 1000;
    return {
        downloadMiB: count('--max-download', maxDownload),
        memoryMiB: count('--max-memory', maxMemory),
        downloadMs: ms,
        runMs: ms,
    };
}

/** A signal would end the process with the job's folder still there, so it ends the check instead. */
async function untilStopped<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    const stop = () => controller.abort(new Error('it was interrupted'));
    process.once('SIGINT', stop).once('SIGTERM', stop);
    try {
        return await work(controller.signal);
    } finally {
        process.off('SIGINT', stop).off('SIGTERM', stop);
    }
}

export function resultLines(result: CheckResult): string[] {
    switch (result.outcome) {
        case 'success':
            return [
                `Success. ${result.comment}`,
                ...(result.powersOfTau ? [`Powers of tau: ${result.powersOfTau}.`] : []),
            ];
        case 'failure':
            return [`Failure. ${result.comment}`, ...(result.detail ? [`The tool said: ${result.detail}`] : [])];
        case 'could-not-run':
            return [
                `Could not run the step ${result.step}: ${result.reason}`,
                'That is neither a success nor a failure, and is never logged.',
            ];
    }
}
