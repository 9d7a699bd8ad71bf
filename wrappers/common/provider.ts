import {
    type Address,
    Cell,
    type ContractProvider,
    type ContractState,
    type Sender,
    SendMode,
    type TupleItem,
    type TupleReader,
} from '@ton/core';
import { checkCoins } from './checks';
import { NotDeployedError, VerifierRegistryError } from './errors';
import { NEEDS_NEWER_TVM } from './exit-codes';

/**
 * TVM exits with 11 for a method that the code lacks. Clients give the code at the end of a message alone.
 * A server's own error, which may hold the same words, comes wrapped in JSON.
 */
const MISSING_GETTER = /exit[ _]code: 11$/i;

const UNKNOWN_INSTRUCTION = /exit[ _]code: 6$/i;

/** Runs a getter that the contract must have. */
export async function runGetter(
    provider: ContractProvider,
    address: Address,
    name: string,
    args: TupleItem[] = [],
): Promise<TupleReader> {
    const stack = await runOptionalGetter(provider, address, name, args);
    if (!stack) {
        const message = `The contract at ${address.toRawString()} is not of the kind expected: it has no getter ${name}`;
        throw new VerifierRegistryError(message);
    }
    return stack;
}

/** `null` if the contract lacks the getter. Names an inactive account, which each client reports in its own way. */
export async function runOptionalGetter(
    provider: ContractProvider,
    address: Address,
    name: string,
    args: TupleItem[] = [],
): Promise<TupleReader | null> {
    try {
        return (await provider.get(name, args)).stack;
    } catch (error) {
        const account = await provider.getState().catch(() => null);
        if (account && account.state.type !== 'active') {
            throw notDeployed(address, account.state.type, { cause: error });
        }
        if (UNKNOWN_INSTRUCTION.test(String(error))) {
            throw new VerifierRegistryError(`The getter ${name} failed with exit code 6. ${NEEDS_NEWER_TVM}`, {
                cause: error,
            });
        }
        if (MISSING_GETTER.test(String(error))) {
            return null;
        }
        throw error;
    }
}

export function notDeployed(address: Address, status: string, options?: ErrorOptions): NotDeployedError {
    const advice = status === 'frozen' ? 'It has run out of rent' : 'Check the address and the network, or deploy it';
    return new NotDeployedError(
        `No active contract is at ${address.toRawString()}: the account is ${status}. ${advice}`,
        options,
    );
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

/** An account's code and data, or `null` if it is not active. A part that it lacks is the empty cell. */
export function codeAndData({ state }: Pick<ContractState, 'state'>): { code: Cell; data: Cell } | null {
    const toCell = (boc?: Buffer | null) => (boc ? (Cell.fromBoc(boc)[0] as Cell) : Cell.EMPTY);
    return state.type === 'active' ? { code: toCell(state.code), data: toCell(state.data) } : null;
}
