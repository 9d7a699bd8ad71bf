import { Address, Cell, StateInit, toNano, Transaction } from '@ton/core';
import { Blockchain, Executor, IExecutor, internal } from '@ton/sandbox';
import { networkConfig, PriceList } from './prices';
import { keepingVmLogs } from './vm-logs';

export const START_TIME = 1_800_000_000;
export const YEAR = 365 * 24 * 3600;

let executor: Promise<IExecutor> | undefined;
const configs: Partial<Record<PriceList, Cell>> = {};

async function createExecutor() {
    const plain = await Executor.create();
    return process.env.VM_LOGS ? keepingVmLogs(plain, process.env.VM_LOGS) : plain;
}

/** Every test's chain comes from here, with a clock that moves only when the test moves it. */
export async function createChain(prices: PriceList = 'emulator') {
    executor ??= createExecutor();
    configs[prices] ??= networkConfig(prices);
    const chain = await Blockchain.create({ executor: await executor, config: configs[prices] });
    chain.now = START_TIME;
    return chain;
}

export interface SendParams {
    from: Address;
    to: Address;
    body?: Cell;
    value?: bigint;
    bounce?: boolean;
    init?: StateInit;
}

/** Delivers one message, with no wallet behind it, and all that follows from it. */
export async function send(chain: Blockchain, { value = toNano(1), init, ...message }: SendParams) {
    const before = (await chain.getContract(message.to)).balance;
    const { transactions } = await chain.sendMessage(internal({ ...message, value, stateInit: init }));
    const after = (await chain.getContract(message.to)).balance;
    return { ...summarise(transactions[0]), value, balanceChange: after - before, all: transactions.map(summarise) };
}

export type Outcome = Awaited<ReturnType<typeof send>>;

/** What a test asserts about a transaction: its codes, what it cost and what it sent. */
export function summarise(transaction: Transaction) {
    const { description } = transaction;
    if (description.type !== 'generic') {
        throw new Error(`Unexpected ${description.type} transaction`);
    }
    const compute = description.computePhase.type === 'vm' ? description.computePhase : undefined;
    const { actionPhase, bouncePhase, storagePhase } = description;
    const bounceFee = bouncePhase?.type === 'ok' ? bouncePhase.forwardFees : 0n;
    const rent = storagePhase?.storageFeesCollected ?? 0n;
    const out = [...transaction.outMessages.values()].map(({ info, body }) => {
        if (info.type !== 'internal') {
            throw new Error(`Unexpected ${info.type} message`);
        }
        const { dest: to, bounce, bounced, forwardFee, ihrFee: extraFlags } = info;
        return { to, value: info.value.coins, body, bounce, bounced, forwardFee, extraFlags };
    });
    const forwardFees = out.reduce((sum, message) => sum + (message.bounced ? 0n : message.forwardFee), bounceFee);
    return {
        transaction,
        address: transaction.inMessage?.info.dest as Address,
        /** Undefined when the compute phase was skipped. */
        exitCode: compute?.exitCode,
        /** Undefined when there was no action phase. */
        actionCode: actionPhase?.resultCode,
        gas: Number(compute?.gasUsed ?? 0),
        rent,
        /** All that the network took, but for rent: gas, forwarding and fines. */
        fees: transaction.totalFees.coins - rent + forwardFees,
        out,
    };
}
