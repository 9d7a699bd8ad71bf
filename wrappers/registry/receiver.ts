import { beginCell, type Cell } from '@ton/core';

/** The codes with which the receiver library refuses a message. They come back in `forward_failed`. */
export const ReceiverExitCode = {
    notFromRegistry: 460,
    notAVerifiedMessage: 461,
    wrongVerifier: 462,
    wrongAdmin: 463,
    tooLate: 464,
    replayed: 465,
    guardFull: 466,
} as const;

/**
 * A replay guard that has seen nothing, for a receiver's initial storage.
 *
 * @example beginCell().storeAddress(registry).storeRef(emptyReplayGuard()).endCell()
 */
export function emptyReplayGuard(): Cell {
    // replay_guard#_ count:uint16 seen:(HashmapE 256 True) = ReplayGuard;
    return beginCell().storeUint(0, 16).storeDict(null).endCell();
}
