import { beginCell, type Builder, Cell, type Slice } from '@ton/core';
import { parseCell } from '../common/cells';
import { checkCell, checkObject, checkUint } from '../common/checks';
import { InvalidInputError } from '../common/errors';
import { Op } from './constants';
import { buildDescription, type MessageDescription, parseDescription } from './description';
import { loadSettings, storeSettings, verifierId, type VerifierSettings } from './settings';
import { type BackendSignature, buildSignatureChain, parseSignatureChain } from './signatures';

/** The body of a message to the registry. `queryId` is 0 if left out. */
export type IncomingMessage =
    | { kind: 'topUp' }
    | {
          kind: 'updateVerifier';
          queryId?: bigint;
          /** Follows from the name. Parsing gives the id that the message states. */
          verifierId?: bigint;
          settings: VerifierSettings;
      }
    | { kind: 'removeVerifier'; queryId?: bigint; verifierId: bigint }
    | { kind: 'forwardMessage'; queryId?: bigint; description: MessageDescription; signatures: BackendSignature[] };

/**
 * Builds the body of a message to the registry, for a wallet or a multisig to send. Send it bounceable.
 *
 * @example buildIncomingMessage({ kind: 'removeVerifier', verifierId: verifierId('acme') })
 */
export function buildIncomingMessage(message: IncomingMessage): Cell {
    checkObject('message', message);
    switch (message.kind) {
        case 'topUp':
            return Cell.EMPTY;
        case 'updateVerifier': {
            const settings = storeSettings(message.settings);
            const id = verifierId(message.settings.name);
            if ((message.verifierId ?? id) !== id) {
                throw new InvalidInputError('verifierId', 'is not the SHA-256 of the name; leave it out');
            }
            return beginBody(Op.updateVerifier, message.queryId).storeUint(id, 256).store(settings).endCell();
        }
        case 'removeVerifier':
            return beginBody(Op.removeVerifier, message.queryId)
                .storeUint(checkUint('verifierId', message.verifierId, 256), 256)
                .endCell();
        case 'forwardMessage':
            return beginBody(Op.forwardMessage, message.queryId)
                .storeRef(buildDescription(message.description))
                .storeRef(buildSignatureChain(message.signatures))
                .endCell();
        default:
            throw new InvalidInputError('kind', 'must be topUp, updateVerifier, removeVerifier or forwardMessage');
    }
}

/**
 * Reads the body of a message to the registry.
 *
 * @example if (parseIncomingMessage(body).kind === 'forwardMessage') { ... }
 */
export function parseIncomingMessage(body: Cell): Required<IncomingMessage> {
    checkCell('body', body);
    return body.equals(Cell.EMPTY) ? { kind: 'topUp' } : parseCell('message to the registry', body, loadOperation);
}

export function beginBody(op: number, queryId = 0n): Builder {
    return beginCell()
        .storeUint(op, 32)
        .storeUint(checkUint('queryId', queryId, 64), 64);
}

function loadOperation(slice: Slice): Required<IncomingMessage> {
    const op = slice.loadUint(32);
    const queryId = slice.loadUintBig(64);
    switch (op) {
        case Op.updateVerifier:
            return {
                kind: 'updateVerifier',
                queryId,
                verifierId: slice.loadUintBig(256),
                settings: loadSettings(slice),
            };
        case Op.removeVerifier:
            return { kind: 'removeVerifier', queryId, verifierId: slice.loadUintBig(256) };
        case Op.forwardMessage:
            return {
                kind: 'forwardMessage',
                queryId,
                description: parseDescription(slice.loadRef()),
                signatures: parseSignatureChain(slice.loadRef()),
            };
        default:
            throw new Error(`the op 0x${op.toString(16)} is unknown`);
    }
}
