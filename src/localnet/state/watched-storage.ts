import { type Address, beginCell, type Cell, storeShardAccount } from '@ton/core';
import { type Blockchain, LocalBlockchainStorage, type SmartContract } from '@ton/sandbox';
import { VerifierRegistryError } from '../../../wrappers/common/errors';

/** Finds the accounts that changed by looking only at those that were used, however many there are in all. */
export class WatchedStorage extends LocalBlockchainStorage {
    private readonly lastStates = new Map<SmartContract, Cell>();
    private readonly used = new Set<SmartContract>();

    override async getContract(blockchain: Blockchain, address: Address): Promise<SmartContract> {
        const contract = await super.getContract(blockchain, address);
        if (!this.lastStates.has(contract)) {
            this.lastStates.set(contract, stateOf(contract));
        }
        this.used.add(contract);
        return contract;
    }

    /** `loadFrom` calls it. */
    override clearKnownContracts(): never {
        throw new VerifierRegistryError('A chain with a state file cannot go back to a snapshot');
    }

    /** The accounts that changed since the last call, each as a ShardAccount. */
    takeChanges(): { address: Address; state: Cell }[] {
        const changes = [];
        for (const contract of this.used) {
            const state = stateOf(contract);
            if (!this.lastStates.get(contract)?.equals(state)) {
                this.lastStates.set(contract, state);
                changes.push({ address: contract.address, state });
            }
        }
        this.used.clear();
        return changes;
    }
}

function stateOf({ account }: SmartContract): Cell {
    return beginCell().store(storeShardAccount(account)).endCell();
}
