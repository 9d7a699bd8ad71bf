import { InvalidInputError } from '../../../wrappers/common/errors';
import { parseAddress } from '../../input/address';
import { parseBoc } from '../../input/cell';
import { readCellArgument } from '../../input/files/cell';
import { type Network, parseNetwork } from '../../input/network';
import type { Output } from '../../terminal/output';
import { checkNotExpired, parseValidUntil } from '../quorum/lifetime';
import { createRequest, type NewRequest } from '../quorum/request';
import { parseBackendAnswer, requestFromForwardBody } from '../quorum/request-file';
import { parseVerifierId } from '../verifier-name';
import { saveRequestFile } from './request-files';
import { showRequest } from './request-view';
import type { Payloads } from './system';

interface Options {
    network: string;
    registry: string;
    verifier?: string;
    sender?: string;
    target?: string;
    payload?: string;
    validFor?: string;
    forwardMessage?: string;
    force?: true;
}

export async function request(payloads: Payloads[], output: Output, file: string, options: Options): Promise<void> {
    const network = parseNetwork('--network', options.network);
    const place = { network, registry: parseAddress('--registry', options.registry, network) };
    const made =
        options.forwardMessage === undefined
            ? createRequest({ ...place, ...describedBy(options, network) })
            : readCellArgument('--forward-message', options.forwardMessage, (field, bytes) =>
                  requestFromForwardBody(parseBackendAnswer(field, bytes), place),
              );
    checkNotExpired('--forward-message', made);
    const saved = await saveRequestFile(file, made, options.force);
    output.note(`Wrote ${file}.`);
    showRequest(payloads, output, saved, { file });
}

function describedBy(options: Options, network: Network): Omit<NewRequest, 'network' | 'registry'> {
    const { verifier, sender, target, payload, validFor } = options;
    if (verifier === undefined || sender === undefined || target === undefined || payload === undefined) {
        const missing = Object.entries({ verifier, sender, target, payload }).filter(([, text]) => text === undefined);
        const flags = missing.map(([name]) => `--${name}`).join(', ');
        throw new InvalidInputError(flags, 'must be given, unless --forward-message is');
    }
    return {
        verifier: parseVerifierId('--verifier', verifier),
        sender: parseAddress('--sender', sender, network),
        target: parseAddress('--target', target, network),
        payload: readCellArgument('--payload', payload, parseBoc),
        validUntil: parseValidUntil(validFor),
    };
}
