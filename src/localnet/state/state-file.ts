import { Address, Cell, loadShardAccount, loadTransaction, type Transaction } from '@ton/core';
import { toBase64 } from '../../../wrappers/common/cells';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { LiveBlockchain } from '../live-blockchain';
import type { ChainStore } from '../node';
import { Journal } from './journal';
import { WatchedStorage } from './watched-storage';

/** One line of the journal. Cells are BoCs in base64. */
interface Change {
    lt: string;
    now: number;
    /** The new ShardAccount of each raw address. */
    accounts: Record<string, string>;
    transactions: string[];
}

export interface StateFile extends ChainStore {
    blockchain: LiveBlockchain;
    close(): void;
}

/** The chain that a file holds, or a new one if there is no file. The configuration is not read from the file. */
export async function openStateFile(file: string, config?: Cell): Promise<StateFile> {
    const accounts = new Map<string, string>();
    const blocks: Transaction[][] = [];
    let clock = { lt: 0n, now: 0 };
    const journal = Journal.open(file, (record) => {
        const change = record as Change;
        clock = { lt: BigInt(change.lt), now: change.now };
        Object.entries(change.accounts).forEach(([address, state]) => accounts.set(address, state));
        blocks.push(change.transactions.map((boc) => loadTransaction(Cell.fromBase64(boc).beginParse())));
    });

    const storage = new WatchedStorage();
    let blockchain: LiveBlockchain;
    try {
        blockchain = await LiveBlockchain.start(storage, config);
        blockchain.resumeAt(clock.lt, clock.now);
        await restoreAccounts(file, blockchain, accounts);
    } catch (error) {
        journal.close();
        throw error;
    }
    // The file has these already.
    storage.takeChanges();

    function save(transactions: Transaction[]): void {
        journal.checkWritable();
        const changes = storage.takeChanges();
        if (changes.length > 0 || transactions.length > 0) {
            journal.append({
                lt: String(blockchain.lt),
                now: blockchain.now,
                accounts: Object.fromEntries(
                    changes.map(({ address, state }) => [address.toRawString(), toBase64(state)]),
                ),
                transactions: transactions.map(({ raw }) => toBase64(raw)),
            } satisfies Change);
        }
    }

    return { blockchain, blocks, save, close: () => journal.close() };
}

async function restoreAccounts(file: string, blockchain: LiveBlockchain, accounts: Map<string, string>): Promise<void> {
    try {
        for (const [address, state] of accounts) {
            const account = loadShardAccount(Cell.fromBase64(state).beginParse());
            await blockchain.setShardAccount(Address.parseRaw(address), account);
        }
    } catch {
        throw new InvalidInputError(file, 'holds a damaged account; restore a copy, or name a new file');
    }
}
