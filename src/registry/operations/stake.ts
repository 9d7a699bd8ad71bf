import { fromNano, toNano } from '@ton/core';
import { InvalidInputError } from '../../../wrappers/common/errors';

export const DEFAULT_STAKE = toNano(1000);
export const DEFAULT_RESERVE = toNano(1);
const MAINNET_STAKE = { min: toNano(1000), max: toNano(10_000) };

/** Elsewhere any stake goes, since faucets are small. */
export function checkMainnetStake(stake: bigint): void {
    const { min, max } = MAINNET_STAKE;
    if (stake < min || stake > max) {
        const range = `from ${fromNano(min)} to ${fromNano(max)} TON`;
        throw new InvalidInputError('stake', `must be ${range} on mainnet, and is ${fromNano(stake)}`);
    }
}
