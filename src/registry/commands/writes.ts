import type { VerifierSettings } from '../../../wrappers/registry/settings';
import { connect } from '../../chain/node/connection';
import { reportLines } from '../../chain/outcome/report';
import { performAndPrint, runPayingCommand } from '../../chain/write/paying-command';
import { formatAddress } from '../../input/address';
import { parsePositiveTon, parseTon } from '../../input/amount';
import { readInputFile } from '../../input/files/read';
import type { Network } from '../../input/network';
import { parseSalt } from '../../input/texts';
import type { WriteOptions } from '../../terminal/options';
import type { Output } from '../../terminal/output';
import { forwardRequest } from '../operations/forward';
import { deployRegistry, topUpRegistry } from '../operations/funding';
import { removeVerifier, saveVerifier } from '../operations/membership';
import { DEFAULT_RESERVE, DEFAULT_STAKE } from '../operations/stake';
import { groupQuorum } from '../threshold/group';
import { parseVerifierFile } from '../verifier-file';
import { readGroupFile } from './group-file';
import type { RegistryOptions } from './options';
import { connectToRegistry } from './registry-address';
import { readRequestFile } from './request-files';
import { checkPlace } from './request-place';
import type { Payloads } from './system';

type Options = RegistryOptions & WriteOptions;
type SaveOptions = Options & { group?: string };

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
    const write = saveVerifier(registry, readSettings(file, options, connection.network), {
        only: 'register',
        allowUnknownCode: options.allowUnknownCode,
        stake: options.stake === undefined ? undefined : parsePositiveTon('--stake', options.stake),
    });
    await performAndPrint(output, connection, options, write);
}

export async function update(output: Output, file: string, options: SaveOptions): Promise<void> {
    const { registry, ...connection } = connectToRegistry(options);
    const write = saveVerifier(registry, readSettings(file, options, connection.network), { only: 'update' });
    await performAndPrint(output, connection, options, write);
}

function readSettings(file: string, { group }: SaveOptions, network: Network): VerifierSettings {
    const quorum = group === undefined ? undefined : groupQuorum(readGroupFile(group, network));
    return readInputFile(file, (bytes) => parseVerifierFile(bytes, quorum));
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
