import { type Address, Cell, type Message, type Transaction } from '@ton/core';
import { Blockchain, EmulationError, Executor, internal, RemoteBlockchainStorage } from '@ton/sandbox';
import type { RemoteBlockchainStorageClient } from '@ton/sandbox';
import { VerifierRegistryError } from '../../wrappers/errors';
import { getNetworkConfig } from '../../wrappers/prices';
import type { NodeClient } from './connection';
import type { Transfer } from './payer';
import { buildTrace, type InternalMessage, receives, sentBy, type Trace } from './trace';

/** What a payment did. */
export interface Run {
    /** The transaction of the payer's wallet. `null` in the emulation of a payer whose key is elsewhere. */
    payment: Transaction | null;
    /** `null` if the wallet sent nothing. */
    trace: Trace | null;
}

type RemoteAccount = Awaited<ReturnType<RemoteBlockchainStorageClient['getAccount']>>;

/** Contracts that answer each other for ever would otherwise run until the value is spent. */
const MAX_TRANSACTIONS = 1000;

/** Loading the emulator takes longer than most emulations, so a command's writes share one. */
let executor: Promise<Executor> | undefined;

/** A sandbox with the chain's own configuration, which copies each account from the chain as it is first touched. */
export class Fork {
    private constructor(
        readonly chain: Blockchain,
        private readonly readFailures: unknown[],
    ) {}

    static async create(client: NodeClient, now: number): Promise<Fork> {
        const readFailures: unknown[] = [];
        const storage = new RemoteBlockchainStorage({
            getLastBlockSeqno: () => Promise.resolve(0),
            // The sandbox fetches ahead without waiting, so a rejection here would end the process.
            getAccount: (_, address) =>
                readAccount(client, address).catch((error: unknown) => {
                    readFailures.push(error);
                    return { balance: 0n, state: { type: 'uninit' } };
                }),
        });
        const config = await getNetworkConfig(client);
        const chain = await Blockchain.create({ storage, config, executor: await (executor ??= Executor.create()) });
        chain.now = now;
        // A contract's debug output is somebody else's text.
        chain.verbosity = { ...chain.verbosity, print: false };
        return new Fork(chain, readFailures);
    }

    async balanceOf(address: Address): Promise<bigint> {
        const { balance } = await this.chain.getContract(address);
        this.requireReadsSucceeded();
        return balance;
    }

    /** Runs a wallet's signed message. */
    async runSigned(signed: Message): Promise<Run> {
        const transactions = await this.run(signed);
        const payment = transactions[0] as Transaction;
        const [sent] = sentBy(payment);
        return { payment, trace: sent ? await traceAmong(transactions, sent) : null };
    }

    /** Runs a transfer as if the wallet at `from` had sent it. */
    async runUnsigned(from: Address, { init, ...transfer }: Transfer): Promise<Run> {
        const message = internal({ bounce: true, ...transfer, from, stateInit: init ?? undefined }) as InternalMessage;
        return { payment: null, trace: await traceAmong(await this.run(message), message) };
    }

    private async run(message: Message): Promise<Transaction[]> {
        const transactions: Transaction[] = [];
        try {
            for await (const transaction of await this.chain.sendMessageIter(message)) {
                if (transactions.push(transaction) > MAX_TRANSACTIONS) {
                    throw new VerifierRegistryError(`The message causes over ${MAX_TRANSACTIONS} transactions`);
                }
            }
        } catch (error) {
            this.requireReadsSucceeded();
            throw error instanceof EmulationError ? emulatorFailure(error) : error;
        }
        this.requireReadsSucceeded();
        return transactions;
    }

    private requireReadsSucceeded(): void {
        if (this.readFailures.length > 0) {
            throw this.readFailures[0];
        }
    }
}

function traceAmong(transactions: Transaction[], first: InternalMessage): Promise<Trace> {
    return buildTrace(first, (sent) => Promise.resolve(transactions.find((each) => receives(each, sent)) ?? null));
}

/** The sandbox's own message has pages of logs. */
function emulatorFailure({ error, exitCode }: EmulationError): VerifierRegistryError {
    const code = exitCode === undefined ? '' : ` (exit code ${exitCode})`;
    return new VerifierRegistryError(`The emulation failed, so nothing was sent: ${error}${code}`);
}

async function readAccount(client: NodeClient, address: Address): Promise<RemoteAccount> {
    const { balance, last, state } = await client.provider(address).getState();
    const account = { balance, lastTransaction: last ?? undefined };
    const toCell = (boc?: Buffer | null) => boc && Cell.fromBoc(boc)[0];
    switch (state.type) {
        case 'active':
            return {
                ...account,
                state: { type: 'active', state: { code: toCell(state.code), data: toCell(state.data) } },
            };
        case 'frozen':
            return {
                ...account,
                state: { type: 'frozen', stateHash: BigInt(`0x0${state.stateHash.toString('hex')}`) },
            };
        case 'uninit':
            return { ...account, state };
    }
}
