import { type Cell, comment } from '@ton/core';
import { checkText } from '../../../wrappers/common/checks';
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

/** With the rest of a request, it stays under a co-signer's default limit of 64 KiB. */
const MAX_COMMENT_BYTES = 32_768;

interface Options {
    network: string;
    registry: string;
    verifier?: string;
    sender?: string;
    target?: string;
    payload?: string;
    comment?: string;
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
    const { verifier, sender, target, validFor } = options;
    const payload = payloadOf(options);
    if (verifier === undefined || sender === undefined || target === undefined || payload === undefined) {
        const missing = Object.entries({ verifier, sender, target, payload }).filter(([, text]) => text === undefined);
        const flags = missing.map(([name]) => (name === 'payload' ? '--payload or --comment' : `--${name}`)).join(', ');
        throw new InvalidInputError(flags, 'must be given, unless --forward-message is');
    }
    return {
        verifier: parseVerifierId('--verifier', verifier),
        sender: parseAddress('--sender', sender, network),
        target: parseAddress('--target', target, network),
        payload,
        validUntil: parseValidUntil(validFor),
    };
}

function payloadOf(options: Options): Cell | undefined {
    if (options.comment !== undefined) {
        checkText('--comment', options.comment, 0, MAX_COMMENT_BYTES);
        return comment(options.comment);
    }
    return options.payload === undefined ? undefined : readCellArgument('--payload', options.payload, parseBoc);
}
