import { Address, internal, toNano } from '@ton/core';
import { checkAddress, checkCoins } from '../../wrappers/common/checks';
import { InvalidInputError } from '../../wrappers/common/errors';
import type { LocalNode } from './node';

/** Ten stakes of 10,000 TON. */
export const DEFAULT_GRANT = toNano(100_000);
/** The one method that toncenter does not have. */
export const FAUCET_METHOD = 'localnetFaucet';

const MAX_GRANT = toNano(1_000_000_000);
const MINT = new Address(0, Buffer.alloc(32));

export function checkGrant(amount: bigint): bigint {
    if (amount <= 0n || amount > MAX_GRANT) {
        throw new InvalidInputError('amount', 'must be more than 0 and at most 1000000000 TON');
    }
    return checkCoins('amount', amount);
}

/** Makes coins and sends them in a message that cannot bounce. Gives the new balance. Call it in turn. */
export async function grant(node: LocalNode, address: Address, amount: bigint): Promise<bigint> {
    const to = checkAddress('address', address);
    const { info, body } = internal({ to, value: checkGrant(amount), bounce: false });
    // A logical time of its own lets the message be looked up.
    const origin = { src: MINT, createdAt: node.now, createdLt: node.blockchain.lt };
    await node.deliver({ info: { ...info, ...origin }, body });
    return (await node.blockchain.getContract(to)).balance;
}
