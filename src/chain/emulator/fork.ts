import type { Address, Cell, ContractState, Message, ShardAccount, Transaction } from '@ton/core';
import {
    Blockchain,
    createEmptyShardAccount,
    EmulationError,
    type IExecutor,
    internal,
    LocalBlockchainStorage,
    type SmartContract,
} from '@ton/sandbox';
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { getNetworkConfig } from '../../../wrappers/common/prices';
import { codeAndData } from '../../../wrappers/common/provider';
import { printable } from '../../input/printable';
import { NodeError } from '../node/errors';
import { buildTrace, type InternalMessage, receives, sentBy, stepsOf, type Trace } from '../outcome/trace';
import type { Transfer } from '../wallet/payer';
import { type Copying, copyOf } from './account-copy';
import { emulatorConfig } from './config';
import { restartingExecutor } from './executor';
import { Libraries } from './libraries';

/** What a payment did. */
export interface Run {
    /** The transaction of the payer's wallet. `null` in the emulation of a payer whose key is elsewhere. */
    payment: Transaction | null;
    /** `null` if the wallet sent nothing. */
    trace: Trace | null;
}

/** The emulator could not run a message, which says nothing about what the chain would do with it. */
class EmulatorError extends VerifierRegistryError {
    override name = 'EmulatorError';

    constructor(reason: string) {
        super(
            `The emulator cannot run this message: ${reason}. That is the emulator's fault, not the message's. ` +
                'Nothing was sent.\nTo send it without emulating, add --no-emulation (to a script, without the dashes)',
        );
    }
}

/** Contracts that answer each other for ever would otherwise run until the value is spent. */
const MAX_TRANSACTIONS = 1000;
const INVALID_OPCODE = 6;
/** How the emulator says that a wallet would not take an external message. */
const NOT_ACCEPTED = /external message not accepted|inbound external message rejected/i;

/** Loading the emulator takes longer than most emulations, so a command's writes share one. */
let executor: Promise<IExecutor> | undefined;

/** The emulator takes a moment to load, so a command that waits for something else first can begin that early. */
export function loadEmulator(): Promise<IExecutor> {
    return (executor ??= restartingExecutor());
}

class CopyingStorage extends LocalBlockchainStorage {
    private readonly copies = new Map<string, Promise<ShardAccount>>();

    constructor(private readonly copy: (address: Address) => Promise<ShardAccount>) {
        super();
    }

    override async getContract(blockchain: Blockchain, address: Address): Promise<SmartContract> {
        const contract = await super.getContract(blockchain, address);
        const id = address.toRawString();
        const copied = this.copies.get(id) ?? this.copy(address).then((account) => (contract.account = account));
        this.copies.set(id, copied);
        await copied;
        return contract;
    }
}

/** A sandbox with the chain's prices and limits, which copies each account and library as it is first touched. */
export class Fork {
    private constructor(
        readonly chain: Blockchain,
        private readonly libraries: Libraries,
        private readonly readFailures: unknown[],
        private readonly isOlderThanChain: boolean,
    ) {}

    static async create(copying: Copying): Promise<Fork> {
        const { node, now } = copying;
        const readFailures: unknown[] = [];
        const libraries = new Libraries(node);

        async function copyAccount(address: Address): Promise<ShardAccount> {
            const account = await node.account(address);
            await libraries.fetchFor(Object.values(codeAndData(account) ?? {}));
            chain.libs = libraries.dictionary;
            return copyOf(address, account, copying);
        }

        const storage = new CopyingStorage((address) =>
            // The sandbox fetches ahead without waiting, so a rejection here would end the process.
            copyAccount(address).catch((error: unknown) => {
                readFailures.push(error);
                return createEmptyShardAccount(address);
            }),
        );
        const { config, isOlderThanChain } = await getNetworkConfig(node).then(emulatorConfig).catch(blameEmulator);
        const chain = await Blockchain.create({ storage, config, executor: await loadEmulator() });
        chain.now = now;
        // A contract's debug output is somebody else's text.
        chain.verbosity = { ...chain.verbosity, print: false };
        return new Fork(chain, libraries, readFailures, isOlderThanChain);
    }

    async stateOf(address: Address): Promise<ContractState> {
        const state = await this.chain.provider(address).getState();
        this.requireReadsSucceeded();
        return state;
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

    /** Call it on a run that failed. It throws if the chain has something that the emulator lacked. */
    requireFaithful({ trace }: Run): void {
        const failures = trace ? stepsOf(trace).filter(({ exitCode }) => exitCode !== 0) : [];
        const newer = this.isOlderThanChain && failures.find(({ exitCode }) => exitCode === INVALID_OPCODE);
        if (newer) {
            throw new EmulatorError(
                `its TVM is older than the chain's, and does not know an instruction of ${newer.to.toRawString()}`,
            );
        }
        if (this.libraries.isIncomplete && failures.some(mayLackLibrary)) {
            throw new EmulatorError('it needs a library cell that could not be fetched from this node');
        }
    }

    private async run(message: Message): Promise<Transaction[]> {
        const transactions: Transaction[] = [];
        try {
            await this.fetchLibrariesOf([message]);
            for await (const transaction of await this.chain.sendMessageIter(message)) {
                if (transactions.push(transaction) > MAX_TRANSACTIONS) {
                    throw new Error(`it stops after ${MAX_TRANSACTIONS} transactions`);
                }
                await this.fetchLibrariesOf(sentBy(transaction));
            }
        } catch (error) {
            this.requireReadsSucceeded();
            blameEmulator(error);
        }
        this.requireReadsSucceeded();
        return transactions;
    }

    private async fetchLibrariesOf(messages: Message[]): Promise<void> {
        const cells = messages.flatMap(({ body, init }) => [body, init?.code, init?.data]);
        await this.libraries.fetchFor(cells.filter((cell): cell is Cell => Boolean(cell)));
        this.chain.libs = this.libraries.dictionary;
    }

    private requireReadsSucceeded(): void {
        if (this.readFailures.length > 0) {
            throw this.readFailures[0];
        }
    }
}

/** TVM fails to load a missing library with a cell underflow, or with a fatal error if it is the code's root. */
function mayLackLibrary({ exitCode }: Trace): boolean {
    return exitCode === 9 || exitCode === 12;
}

function traceAmong(transactions: Transaction[], first: InternalMessage): Promise<Trace> {
    return buildTrace(first, (sent) => Promise.resolve(transactions.find((each) => receives(each, sent)) ?? null));
}

/** All that goes wrong is the emulator's doing, but for the node's failures and a wallet's refusal. */
function blameEmulator(error: unknown): never {
    if (error instanceof NodeError) {
        throw error;
    }
    if (!(error instanceof EmulationError)) {
        throw new EmulatorError(printable(error instanceof Error ? error.message : String(error), 300));
    }
    // The sandbox's own message has pages of logs.
    if (!NOT_ACCEPTED.test(error.error)) {
        throw new EmulatorError(printable(error.error, 300));
    }
    const reason = error.exitCode === undefined ? 'it cannot pay for it' : `exit code ${error.exitCode}`;
    throw new VerifierRegistryError(`The wallet would not accept the message (${reason}), so nothing was sent`);
}
