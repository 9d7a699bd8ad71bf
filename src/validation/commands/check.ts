import { InvalidInputError } from '../../../wrappers/common/errors';
import { checkCount, type CheckLimits } from '../../compilers/limits';
import { parseSeconds } from '../../input/duration';
import { parseHttpUrl } from '../../input/host';
import { Output } from '../../terminal/output';
import { required, resolveRecord } from '../operations/names';
import { logResult } from '../operations/validators';
import { checkDeployment, type CheckResult } from '../recipes/check';
import { type Chains, TON_CHAINS } from '../recipes/deployed-code';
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
}

/** 1 is also that of any error, which likewise says nothing about the deployment. */
const EXIT_CODES = { success: 0, 'could-not-run': 1, failure: 2 };
const MAX_SECONDS = 7 * 86_400;

export async function check(output: Output, name: string, options: Options): Promise<void> {
    checkValidatorWriteOptions(options);
    if (!options.submit && (options.request ?? options.from ?? options.dryRun) !== undefined) {
        throw new InvalidInputError('--submit', 'is needed with --request, --from and --dry-run');
    }
    const limits = parseLimits(options);
    const rpc = options.rpc?.trim() && parseHttpUrl('--rpc', options.rpc.trim()).href;
    const place = await connectToRoot(options);
    const deployment = await resolveRecord(place, 'deployment', name, 'deployment');
    const { profile } = required(await place.reader.deployment(deployment), 'deployment');

    const chains: Chains = { [TON_CHAINS[place.network]]: place.client };
    // Offered for whichever EVM chain the record names, since the check asks the endpoint for its chain id.
    if (rpc && profile.chain.startsWith('eip155:')) {
        chains[profile.chain] = rpc;
    }
    const onStep = (step: string, description: string) => output.note(`${step}: checking that ${description}`);
    const result = await untilStopped((signal) =>
        checkDeployment(profile, { chains, limits, allowPrivate: options.allowPrivate, onStep, signal }),
    );

    process.exitCode = EXIT_CODES[result.outcome];
    if (!options.submit || result.outcome === 'could-not-run') {
        return output.result({ check: result }, resultLines(result));
    }
    // Shown first, so that a long check is not lost to a write that fails.
    output.note(...resultLines(result));
    const finding = { deployment, success: result.outcome === 'success', comment: result.comment };
    await writeAsValidator(new OutputWithCheck(output.json, result), place, options, logResult(finding));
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
