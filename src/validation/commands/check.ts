import { InvalidInputError } from '../../../wrappers/common/errors';
import { connect } from '../../chain/node/connection';
import { readInputFile } from '../../input/files/read';
import { unusedSettings } from '../../input/no-effect';
import { Output } from '../../terminal/output';
import { comparableChain } from '../model/foreign-address';
import { parseProjectFile } from '../model/project-file';
import { formatPlace } from '../model/wording';
import { required, resolveRecord } from '../operations/names';
import { logResult } from '../operations/validators';
import type { CheckResult } from '../recipes/check';
import { type Checker, checkerOf, type CheckerOptions, EXIT_CODES, resultLines } from './checker';
import type { ValidatorWriteOptions } from './options';
import { connectToRoot } from './place';
import { checkValidatorWriteOptions, writeAsValidator } from './writing';

interface Options extends ValidatorWriteOptions, CheckerOptions {
    submit?: true;
    replace?: true;
    file?: string;
    chain?: string;
}

export async function check(output: Output, name: string | undefined, options: Options): Promise<void> {
    checkValidatorWriteOptions(options);
    if (!options.submit && (options.request ?? options.from ?? options.dryRun ?? options.replace) !== undefined) {
        throw new InvalidInputError('--submit', 'is needed with --request, --from, --dry-run and --replace');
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
    const finding = {
        deployment,
        success: result.outcome === 'success',
        comment: result.comment,
        keepsOwnFinding: !options.replace,
    };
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
