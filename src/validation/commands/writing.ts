import { fromNano } from '@ton/core';
import { InvalidInputError } from '../../../wrappers/common/errors';
import type { Connection } from '../../chain/node/connection';
import { runPayingCommand } from '../../chain/write/paying-command';
import { reportLines } from '../../chain/outcome/report';
import type { Write, WriteContext } from '../../chain/write/write';
import { parseAddress } from '../../input/address';
import { unusedSettings } from '../../input/no-effect';
import { saveRequestFile } from '../../registry/commands/request-files';
import { showRequest } from '../../registry/commands/request-view';
import { parseValidUntil } from '../../registry/quorum/lifetime';
import type { WriteOptions } from '../../terminal/options';
import type { Output } from '../../terminal/output';
import { type Intent, walletWrite } from '../operations/intent';
import type { Place } from '../operations/names';
import { requestFor } from '../operations/staked';
import type { ValidatorWriteOptions } from './options';
import { validationPayloads } from './payloads';

/** Has the paying wallet carry out an intent. */
export function writeAsWallet(output: Output, place: Place, options: WriteOptions, intent: Intent): Promise<void> {
    const write = walletWrite(place.reader.registry.address, place.network, intent);
    return performAfterTopUps(output, place, options, write, async ({ payer, note }) => {
        const author = { address: payer.address, verifierId: null };
        return (await intent.topUps?.({ ...place, note, author })) ?? [];
    });
}

/** Prints the report of `write`. A bounty that it claims may need coins first. */
export function performAfterTopUps(
    output: Output,
    connection: Connection,
    options: WriteOptions,
    write: Write,
    topUpsOf: (context: WriteContext) => Promise<Write[]>,
): Promise<void> {
    return runPayingCommand(output, connection, options, async (perform, context) => {
        const topUps = [];
        for (const topUp of await topUpsOf(context)) {
            topUps.push(await perform(topUp));
        }
        const report = await perform(write);
        output.result({ ...report, ...(topUps.length > 0 && { topUps }) }, [...topUps, report].flatMap(reportLines));
    });
}

/** Refuses the flags of `withValidatorWriteOptions` that do not go together. Call it before any long work. */
export function checkValidatorWriteOptions({
    request,
    verifier,
    sender,
    validFor,
    force,
    from,
}: ValidatorWriteOptions): void {
    if (request === undefined && [verifier, sender, validFor, force].some((given) => given !== undefined)) {
        throw new InvalidInputError('--request', 'is needed with --verifier, --sender, --valid-for and --force');
    }
    if (request !== undefined && verifier === undefined) {
        throw new InvalidInputError('--verifier', "is needed with --request: the staked verifier's name");
    }
    if (request !== undefined && from !== undefined) {
        throw new InvalidInputError(
            '--from',
            'pays, and --request does not; name the wallet that will send it as --sender',
        );
    }
}

/**
 * Carries out a validator's intent and prints the outcome. The wallet pays, or with `--request` a file is written for
 * a staked verifier's quorum to sign.
 *
 * @example await writeAsValidator(output, place, options, logResult({ deployment, success: true, comment: '' }));
 */
export async function writeAsValidator(
    output: Output,
    place: Place,
    options: ValidatorWriteOptions,
    intent: Intent,
): Promise<void> {
    checkValidatorWriteOptions(options);
    const { request: file, verifier, sender, validFor, force, dryRun } = options;
    if (file === undefined || verifier === undefined) {
        return writeAsWallet(output, place, options, intent);
    }
    const { yes, timeout, newRequest, emulation } = options;
    const forPaying = {
        '--yes': yes,
        '--timeout': timeout,
        '--new-request': newRequest,
        '--no-emulation': emulation === false,
    };
    output.note(...unusedSettings(forPaying, '--request pays nothing'));
    const made = await requestFor(place, intent, {
        verifier,
        sender: sender === undefined ? undefined : parseAddress('--sender', sender, place.network),
        validUntil: parseValidUntil(validFor),
        note: (line) => output.note(line),
    });
    if ('unchanged' in made) {
        const summary = made.unchanged;
        return output.result({ status: 'unchanged', summary }, [`${summary} No request was written.`]);
    }
    const { request, value } = made;
    showRequest([validationPayloads], output, dryRun ? request : await saveRequestFile(file, request, force), {
        file,
        value,
    });
    output.note(
        dryRun
            ? `This was a dry run, so ${file} was not written.`
            : `Wrote ${file}. Have it signed by \`sign\` or \`collect\`.`,
        `Then run \`validation send\`, which works out the value, or \`send --value ${fromNano(value)}\`. Most of it comes back.`,
    );
}
