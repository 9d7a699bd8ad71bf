import { type Address, beginCell, type Cell } from '@ton/core';
import { loadStdAddress, parseCell } from '../common/cells';
import { checkAddress, checkCell, checkObject, checkUint } from '../common/checks';
import { MalformedCellError } from '../common/errors';

/** What a verifier's backends vouch for. */
export interface MessageDescription {
    verifierId: bigint;
    /** The last second in which the registry takes the message, as Unix time. */
    validUntil: number;
    /** The only address that may send it to the registry. */
    sender: Address;
    /** The contract to which the registry forwards it. */
    target: Address;
    payload: Cell;
}

// message_description#_ verifier_id:uint256 valid_until:uint32 sender:MsgAddressInt target:MsgAddressInt
//     payload:^Cell = MessageDescription;

/**
 * Builds the cell whose hash the backends sign.
 *
 * @example const hash = buildDescription({ verifierId: verifierId('acme'), validUntil, sender, target, payload }).hash();
 */
export function buildDescription(description: MessageDescription): Cell {
    checkObject('description', description);
    return beginCell()
        .storeUint(checkUint('verifierId', description.verifierId, 256), 256)
        .storeUint(checkUint('validUntil', description.validUntil, 32), 32)
        .storeAddress(checkAddress('sender', description.sender))
        .storeAddress(checkAddress('target', description.target))
        .storeRef(checkCell('payload', description.payload))
        .endCell();
}

/**
 * Reads a description. It takes only a cell that has nothing but the fields it returns.
 *
 * @example const { target, payload } = parseDescription(cell);
 */
export function parseDescription(cell: Cell): MessageDescription {
    if (checkCell('cell', cell).isExotic) {
        throw new MalformedCellError(
            'Malformed message description: the cell is exotic, so its refund could be lost. Use an ordinary cell',
        );
    }
    return parseCell('message description', checkCell('cell', cell), (slice) => ({
        verifierId: slice.loadUintBig(256),
        validUntil: slice.loadUint(32),
        sender: loadStdAddress(slice),
        target: loadStdAddress(slice),
        payload: slice.loadRef(),
    }));
}
