import { InvalidInputError } from '../../../wrappers/common/errors';
import type { VerifierSettings } from '../../../wrappers/registry/settings';
import { connect } from '../../chain/node/connection';
import { reportLines } from '../../chain/outcome/report';
import { performAndPrint, runPayingCommand } from '../../chain/write/paying-command';
import { formatAddress } from '../../input/address';
import { parsePositiveTon, parseTon } from '../../input/amount';
import { parseBytes } from '../../input/bytes';
import { readInputFile } from '../../input/files/read';
import type { Network } from '../../input/network';
import { parseSalt } from '../../input/texts';
import type { WriteOptions } from '../../terminal/options';
import type { Output } from '../../terminal/output';
import { forwardRequest } from '../operations/forward';
import { deployRegistry, topUpRegistry } from '../operations/funding';
import { removeVerifier, saveVerifier } from '../operations/membership';
import { DEFAULT_RESERVE, DEFAULT_STAKE } from '../operations/stake';
import { fingerprintOf } from '../threshold/ceremony';
import { groupQuorum } from '../threshold/group';
import { parseVerifierFile } from '../verifier-file';
import { readGroupFile, termsOf } from './group-file';
import type { RegistryOptions } from './options';
import { connectToRegistry } from './registry-address';
import { readRequestFile } from './request-files';
import { checkPlace } from './request-place';
import type { Payloads } from './system';

type Options = RegistryOptions & WriteOptions;
type SaveOptions = Options & { group?: string; fingerprint?: string };

export async function deploy(
    output: Output,
    options: WriteOptions & { stake?: string; reserve?: string; salt: string },
): Promise<void> {
    const connection = connect(options);
    const stake = options.stake === undefined ? DEFAULT_STAKE : parsePositiveTon('--stake', options.stake);
    const reserve = options.reserve === undefined ? DEFAULT_RESERVE : parsePositiveTon('--reserve', options.reserve);
    const deployment = deployRegistry({ stake, salt: parseSalt(options.salt) }, reserve);
    const registry = formatAddress(deployment.address, connection.network);
    await runPayingCommand(output, connection, options, async (perform) => {
        const report = await perform(deployment);
        output.result({ ...report, registry }, [...reportLines(report), `Registry: ${registry}`]);
    });
}

export async function register(
    output: Output,
    file: string,
    options: SaveOptions & { allowUnknownCode?: boolean; stake?: string },
): Promise<void> {
    const { registry, ...connection } = connectToRegistry(options);
    const write = saveVerifier(registry, readSettings(output, file, options, connection.network), {
        only: 'register',
        allowUnknownCode: options.allowUnknownCode,
        stake: options.stake === undefined ? undefined : parsePositiveTon('--stake', options.stake),
    });
    await performAndPrint(output, connection, options, write);
}

export async function update(output: Output, file: string, options: SaveOptions): Promise<void> {
    const { registry, ...connection } = connectToRegistry(options);
    const write = saveVerifier(registry, readSettings(output, file, options, connection.network), { only: 'update' });
    await performAndPrint(output, connection, options, write);
}

function readSettings(
    output: Output,
    file: string,
    { group, fingerprint }: SaveOptions,
    network: Network,
): VerifierSettings {
    if (group === undefined) {
        if (fingerprint !== undefined) {
            throw new InvalidInputError('--fingerprint', "is a group's, and needs --group");
        }
        return readInputFile(file, (bytes) => parseVerifierFile(bytes));
    }
    const found = readGroupFile(group, network);
    output.note(`The verifier's one key will be that of the group in ${group}:`, ...termsOf(found));
    if (fingerprint === undefined) {
        output.note(
            'Warning: the fingerprint was not checked. Give the one that the members compared as --fingerprint.',
        );
    } else if (!fingerprintOf(found).equals(parseBytes('--fingerprint', fingerprint, 32))) {
        throw new InvalidInputError(group, 'is not the group that --fingerprint names. Nothing was paid');
    }
    return readInputFile(file, (bytes) => parseVerifierFile(bytes, groupQuorum(found)));
}

export async function remove(output: Output, name: string, options: Options): Promise<void> {
    const { registry, ...connection } = connectToRegistry(options);
    await performAndPrint(output, connection, options, removeVerifier(registry, name));
}

export async function topUp(output: Output, amount: string, options: Options): Promise<void> {
    const { registry, ...connection } = connectToRegistry(options);
    await performAndPrint(output, connection, options, topUpRegistry(registry, parsePositiveTon('amount', amount)));
}

export async function send(
    payloads: Payloads[],
    output: Output,
    file: string,
    options: Options & { value?: string },
): Promise<void> {
    const request = readRequestFile(file);
    checkPlace(file, request, options);
    const write = forwardRequest(request, {
        forTarget: options.value === undefined ? undefined : parseTon('--value', options.value),
        systems: payloads,
    });
    await performAndPrint(output, connect({ ...options, network: request.network }), options, write);
}
