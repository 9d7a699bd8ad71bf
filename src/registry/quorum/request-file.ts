import type { Address, Cell } from '@ton/core';
import { toBase64 } from '../../../wrappers/common/cells';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { Limit } from '../../../wrappers/registry/constants';
import { buildDescription, type MessageDescription, parseDescription } from '../../../wrappers/registry/description';
import { parseIncomingMessage } from '../../../wrappers/registry/incoming';
import type { BackendSignature } from '../../../wrappers/registry/signatures';
import { formatAddress, parseAddress } from '../../input/address';
import { parseBytes, toHex } from '../../input/bytes';
import { isBoc, parseBoc } from '../../input/cell';
import { requireKind } from '../../input/file-kinds';
import { checkVersion, decodeText, parseFields, parseJson, parseList, requireFields } from '../../input/json';
import { type Network, parseNetwork } from '../../input/network';
import { parseItems } from '../../input/shapes';
import { formatReading, parseReading } from './reading';
import { createRequest, type SigningRequest, withSignatures } from './request';

const VERSION = 1;

/**
 * A request as the text of its JSON file. The description is there only as the cell that gets signed,
 * so no field of the file can say one thing while another is signed.
 *
 * @example writeFileSync('request.json', formatRequest(request));
 */
export function formatRequest(request: SigningRequest): string {
    return `${JSON.stringify(fieldsOf(request), null, 2)}\n`;
}

/** What a co-signer is sent: the file without its signatures, and with any readings. */
export function formatCall(request: SigningRequest): string {
    return JSON.stringify({ ...fieldsOf(request), signatures: [], readings: request.readings?.map(formatReading) });
}

export function parseCall(body: Uint8Array): SigningRequest {
    const json = parseJson('request', body);
    const { readings, ...file } = Object(json) as { readings?: unknown };
    return readings === undefined
        ? requestIn(json)
        : { ...requestIn(file), readings: parseItems('readings', readings, 1, Limit.keys, parseReading) };
}

function fieldsOf({ network, registry, description, signatures }: SigningRequest): object {
    return {
        version: VERSION,
        network,
        registry: formatAddress(registry, network),
        description: toBase64(buildDescription(description)),
        signatures: signatures.map(formatSignature),
    };
}

/**
 * Reads a request file's text or bytes, and checks every signature in it.
 *
 * @example parseRequest(readFileSync('request.json'))
 */
export function parseRequest(input: string | Uint8Array): SigningRequest {
    return requestIn(parseJson('request', input));
}

function requestIn(json: unknown): SigningRequest {
    requireKind('request', json);
    checkVersion(json, VERSION);
    const file = parseFields('request', json, ['version', 'network', 'registry', 'description', 'signatures']);
    requireFields(file, ['network', 'registry', 'description', 'signatures']);
    const network = parseNetwork('network', file.network);
    const registry = parseAddress('registry', file.registry, network);
    const description = parseDescription(parseBoc('description', file.description));
    const signatures = parseList('signatures', file.signatures, Limit.keys).map((entry, index) =>
        parseSignature(`signatures[${index}]`, entry),
    );
    return assemble({ network, registry }, description, signatures);
}

/**
 * Makes a request of the ready-made `forward_message` body that an existing TEP-91 backend returns: its JSON
 * answer with `msgCell`, or the body as a cell or a BoC. The body names no network or registry, so you do.
 *
 * @example requestFromForwardBody(await response.json(), { network: 'mainnet', registry })
 */
export function requestFromForwardBody(
    body: Cell | Uint8Array | string | { msgCell: unknown },
    place: { network: Network; registry: Address },
): SigningRequest {
    const message = parseIncomingMessage(bodyCell(body));
    if (message.kind !== 'forwardMessage') {
        throw new InvalidInputError('body', `must be a forward_message, and is ${message.kind}`);
    }
    return assemble(place, message.description, message.signatures);
}

/** What `requestFromForwardBody` takes, from a saved answer: the backend's JSON, or a BoC in any form. */
export function parseBackendAnswer(field: string, bytes: Buffer): Cell | { msgCell: unknown } {
    if (isBoc(bytes) || !decodeText(field, bytes).trimStart().startsWith('{')) {
        return parseBoc(field, bytes);
    }
    const { msgCell } = parseJson(field, bytes) as { msgCell?: unknown };
    if (msgCell === undefined) {
        throw new InvalidInputError(field, 'has no msgCell, so the backend did not sign; its answer may say why');
    }
    return { msgCell };
}

export function formatSignature({ publicKey, signature }: BackendSignature): { publicKey: string; signature: string } {
    return { publicKey: toHex(publicKey), signature: toHex(signature) };
}

export function parseSignature(field: string, value: unknown): BackendSignature {
    const { publicKey, signature } = parseFields(field, value, ['publicKey', 'signature']);
    return {
        publicKey: parseBytes(`${field}.publicKey`, publicKey, 32),
        signature: parseBytes(`${field}.signature`, signature, 64),
    };
}

function assemble(
    { network, registry }: { network: Network; registry: Address },
    description: MessageDescription,
    signatures: BackendSignature[],
): SigningRequest {
    const request = createRequest({ network, registry, verifier: description.verifierId, ...description });
    return withSignatures(request, signatures);
}

function bodyCell(body: unknown): Cell {
    const { msgCell = body, beginParse } = Object(body) as { msgCell?: unknown; beginParse?: unknown };
    if (beginParse) {
        return body as Cell;
    }
    // Those backends put a Node Buffer in their JSON, which comes out as { type: 'Buffer', data: [...] }.
    const { data } = Object(msgCell) as { data?: unknown };
    return parseBoc('body', Array.isArray(data) ? Uint8Array.from(data) : msgCell);
}
