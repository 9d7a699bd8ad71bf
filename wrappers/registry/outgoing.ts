import { type Address, beginCell, type Cell, comment, type Slice } from '@ton/core';
import { loadStdAddress, loadText, parseCell } from '../common/cells';
import { checkAddress, checkBytes, checkCell, checkObject } from '../common/checks';
import { InvalidInputError } from '../common/errors';
import { Op, ReplyText } from './constants';
import { buildDescription, type MessageDescription, parseDescription } from './description';

/** The body of a message from the registry. */
export type OutgoingMessage =
    /** To the target: a quorum of the verifier that `admin` runs has signed `description`. */
    | { kind: 'verified'; description: MessageDescription; admin: Address }
    /** To the sender, with its value: the target refused with `exitCode`, or does not exist (-1). */
    | { kind: 'forwardFailed'; descriptionHash: Uint8Array; exitCode: number }
    /** To the admin. */
    | { kind: 'registered' | 'updated' | 'removed' };

/**
 * Builds a body as the registry would send it, to test a contract that receives one.
 *
 * @example buildOutgoingMessage({ kind: 'verified', description, admin })
 */
export function buildOutgoingMessage(message: OutgoingMessage): Cell {
    checkObject('message', message);
    switch (message.kind) {
        case 'verified':
            return beginCell()
                .storeRef(buildDescription(message.description))
                .storeRef(message.description.payload)
                .storeRef(beginCell().storeAddress(checkAddress('admin', message.admin)))
                .endCell();
        case 'forwardFailed':
            if (typeof message.exitCode !== 'number' || (message.exitCode | 0) !== message.exitCode) {
                throw new InvalidInputError('exitCode', 'must be a signed 32-bit number');
            }
            return beginCell()
                .storeUint(Op.forwardFailed, 32)
                .storeUint(0, 64)
                .storeBuffer(checkBytes('descriptionHash', message.descriptionHash, 32))
                .storeInt(message.exitCode, 32)
                .endCell();
        case 'registered':
        case 'updated':
        case 'removed':
            return comment(ReplyText[message.kind]);
        default:
            throw new InvalidInputError('kind', 'must be verified, forwardFailed, registered, updated or removed');
    }
}

/**
 * Reads a body that the registry sent. It does not say who sent it: check the message's source.
 *
 * @example if (parseOutgoingMessage(body).kind === 'forwardFailed') { ... }
 */
export function parseOutgoingMessage(body: Cell): OutgoingMessage {
    checkCell('body', body);
    return parseCell('message from the registry', body, body.refs.length > 0 ? loadVerified : loadNotice);
}

// verified_message#_ description:^MessageDescription payload:^Cell admin:^Admin = VerifiedMessage;
function loadVerified(slice: Slice): OutgoingMessage {
    const description = parseDescription(slice.loadRef());
    if (!slice.loadRef().equals(description.payload)) {
        throw new Error('the payload is not the signed one');
    }
    return { kind: 'verified', description, admin: parseCell('admin', slice.loadRef(), loadStdAddress) };
}

// forward_failed query_id:uint64 description_hash:uint256 exit_code:int32 | comment#00000000 text:Text
function loadNotice(slice: Slice): OutgoingMessage {
    const op = slice.loadUint(32);
    if (op === Op.forwardFailed) {
        return { kind: 'forwardFailed', descriptionHash: slice.skip(64).loadBuffer(32), exitCode: slice.loadInt(32) };
    }
    const text = loadText(slice);
    const kind = (['registered', 'updated', 'removed'] as const).find((reply) => ReplyText[reply] === text);
    if (op !== 0 || kind === undefined) {
        throw new Error('it is neither forward_failed nor one of the three comments');
    }
    return { kind };
}
