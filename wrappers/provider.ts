import { type Address, type Cell, type ContractProvider, type Sender, SendMode } from '@ton/core';
import type { TupleItem, TupleReader } from '@ton/core';
import { checkCoins } from './checks';
import { NotDeployedError } from './errors';

/** Runs a getter, and names the usual cause of failure, which each client reports in a way of its own. */
export async function runGetter(
    provider: ContractProvider,
    address: Address,
    name: string,
    args: TupleItem[] = [],
): Promise<TupleReader> {
    try {
        return (await provider.get(name, args)).stack;
    } catch (error) {
        const account = await provider.getState().catch(() => null);
        if (account && account.state.type !== 'active') {
            const message = `No active contract is at ${address.toRawString()}: the account is ${account.state.type}`;
            throw new NotDeployedError(message, { cause: error });
        }
        throw error;
    }
}

/** TVM exits with 11 for a method that the code lacks. Clients put the code in the message alone. */
export function isMissingGetter(error: unknown): boolean {
    return /exit[ _]?code\D{1,3}(?<!-)11\b/i.test(String(error));
}

/** Always bounceable: a contract keeps the value of a refused message that cannot bounce. */
export async function sendBounceable(
    provider: ContractProvider,
    via: Sender,
    value: bigint,
    body: Cell,
): Promise<void> {
    const sendMode = SendMode.PAY_GAS_SEPARATELY;
    await provider.internal(via, { value: checkCoins('value', value), body, bounce: true, sendMode });
}
