import { InvalidInputError } from '../../../wrappers/common/errors';
import type { DeploymentProfile } from '../../../wrappers/validation/types';
import { connect, type Connection } from '../../chain/node/connection';
import { defaultCacheFolder } from '../../compilers/cache';
import { checkCount, type CheckLimits, MIB } from '../../compilers/limits';
import { parseSeconds } from '../../input/duration';
import { readInputFile } from '../../input/files/read';
import { parseHttpUrl } from '../../input/host';
import { unusedSettings } from '../../input/no-effect';
import { Output } from '../../terminal/output';
import { comparableChain } from '../model/foreign-address';
import { parseProjectFile } from '../model/project-file';
import { formatPlace } from '../model/wording';
import { required, resolveRecord } from '../operations/names';
import { logResult } from '../operations/validators';
import { checkDeployment, type CheckResult } from '../recipes/check';
import { type Chains, TON_CHAINS } from '../recipes/deployed-code';
import type { CheckOptions } from '../recipes/options';
import type { ValidatorWriteOptions } from './options';
import { connectToRoot } from './place';
import { checkValidatorWriteOptions, writeAsValidator } from './writing';

interface Options extends ValidatorWriteOptions {
    rpc?: string;
    allowPrivate?: true;
    maxDownload?: string;
    maxMemory?: string;
    maxTime?: string;
    submit?: true;
    file?: string;
    chain?: string;
    cache?: string | false;
}

/** 1 is also that of any error, which likewise says nothing about the deployment. */
const EXIT_CODES = { success: 0, 'could-not-run': 1, failure: 2 };
const PROGRESS_EVERY_MS = 3000;
const MAX_SECONDS = 7 * 86_400;

export async function check(output: Output, name: string | undefined, options: Options): Promise<void> {
    checkValidatorWriteOptions(options);
    if (!options.submit && (options.request ?? options.from ?? options.dryRun) !== undefined) {
        throw new InvalidInputError('--submit', 'is needed with --request, --from and --dry-run');
    }
    const run = checkerOf(output, options);
    if (options.file !== undefined && name === undefined && !options.submit) {
        return rehearse(output, options.file, options, run);
    }
    if (name === undefined || options.file !== undefined) {
        throw new InvalidInputError('deployment', 'give one, or else --file, which cannot go with --submit');
    }
    output.note(...unusedSettings({ '--chain': options.chain }, 'it is for --file'));
    const place = await connectToRoot(options);
    const deployment = await resolveRecord(place, 'deployment', name, 'deployment');
    const result = await run(required(await place.reader.deployment(deployment), 'deployment').profile, place);

    process.exitCode = EXIT_CODES[result.outcome];
    if (!options.submit || result.outcome === 'could-not-run') {
        return output.result({ check: result }, resultLines(result));
    }
    // Shown first, so that a long check is not lost to a write that fails.
    output.note(...resultLines(result));
    const finding = { deployment, success: result.outcome === 'success', comment: result.comment };
    await writeAsValidator(new OutputWithCheck(output.json, result), place, options, logResult(finding));
}

/** Runs the recipes of a file that is not published. It needs no registry, and no TON node unless a deployment is there. */
async function rehearse(output: Output, file: string, options: Options, run: Checker): Promise<void> {
    const listings = readInputFile(file, parseProjectFile)
        .proofVerifiers.flatMap(({ deployments }) => deployments)
        .filter(({ chain }) => comparableChain(chain) === comparableChain(options.chain ?? chain));
    if (listings.length === 0) {
        throw new InvalidInputError(file, `has no deployment${options.chain === undefined ? '' : ' on that chain'}`);
    }
    const checks = [];
    for (const profile of listings) {
        const { chain, address } = profile;
        output.early(`${formatPlace(profile)}:`);
        const result = await run(profile, comparableChain(chain).startsWith('tvm:') ? connect(options) : undefined);
        output.early(...resultLines(result).map((line) => `  ${line}`));
        checks.push({ chain, address, check: result });
    }
    process.exitCode = Math.max(...checks.map(({ check: { outcome } }) => EXIT_CODES[outcome]));
    output.result({ checks }, []);
}

type Checker = (profile: DeploymentProfile, ton?: Connection) => Promise<CheckResult>;

/** Refuses wrong options at once. */
function checkerOf(output: Output, options: Options): Checker {
    const limits = parseLimits(options);
    const rpc = options.rpc?.trim() && parseHttpUrl('--rpc', options.rpc.trim()).href;
    const cache = options.cache === false ? undefined : options.cache || defaultCacheFolder();
    const onStep = (step: string, description: string) => output.note(`${step}: checking that ${description}`);
    return (profile, ton) => {
        const chains: Chains = ton ? { [TON_CHAINS[ton.network]]: ton.client } : {};
        // Offered for whichever EVM chain the record names, since the check asks the endpoint for its chain id.
        if (rpc && comparableChain(profile.chain).startsWith('eip155:')) {
            chains[comparableChain(profile.chain)] = rpc;
        }
        const shared = {
            chains,
            limits,
            cache,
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

/** A command has one result, so the check's goes into that of the write. */
class OutputWithCheck extends Output {
    constructor(
        json: boolean,
        private readonly check: CheckResult,
    ) {
        super(json);
    }

    override result(value: object, lines: string[]): void {
        super.result({ check: this.check, ...value }, lines);
    }
}

function parseLimits({ maxDownload, maxMemory, maxTime }: Options): Partial<CheckLimits> {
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

function resultLines(result: CheckResult): string[] {
    switch (result.outcome) {
        case 'success':
            return [`Success. ${result.comment}`];
        case 'failure':
            return [`Failure. ${result.comment}`, ...(result.detail ? [`The tool said: ${result.detail}`] : [])];
        case 'could-not-run':
            return [
                `Could not run the step ${result.step}: ${result.reason}`,
                'That is neither a success nor a failure, and is never logged.',
            ];
    }
}
