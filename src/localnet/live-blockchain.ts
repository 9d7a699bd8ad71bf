import type { Address, Cell } from '@ton/core';
import {
    Blockchain,
    type BlockchainConfig,
    type BlockchainSnapshot,
    type BlockchainStorage,
    LocalBlockchainStorage,
    type SmartContract,
} from '@ton/sandbox';
import { unixTime } from '../../wrappers/common/time';
import { emulatorConfig } from '../chain/emulator/config';
import { restartingExecutor } from '../chain/emulator/executor';
import { withLibraries } from '../chain/emulator/library-table';
import { defaultConfig } from './default-config';
import { withLocalId } from './global-id';
import { publicLibraries } from './libraries';

/**
 * A sandbox that is more like a network. It has a real configuration, its masterchain accounts can publish libraries,
 * and its clock follows real time and never runs backwards.
 */
export class LiveBlockchain extends Blockchain {
    /** The real configuration for each `configBase64` that was cut down from one. A snapshot can bring one back. */
    private readonly realConfigs = new Map<string, Cell>();
    private readonly masterchain = new Set<SmartContract>();

    static async start(
        storage: BlockchainStorage = new LocalBlockchainStorage(),
        given: Cell = defaultConfig(),
    ): Promise<LiveBlockchain> {
        const realConfig = withLocalId(given);
        const { config } = emulatorConfig(realConfig);
        const blockchain = new LiveBlockchain({ executor: await restartingExecutor(), config, storage });
        blockchain.realConfigs.set(blockchain.configBase64, realConfig);
        // A contract's debug output would go to the terminal unescaped.
        blockchain.verbosity.print = false;
        return blockchain;
    }

    /** The whole configuration. `config` is the form of it that the emulator can read. */
    get servedConfig(): Cell {
        return this.realConfigs.get(this.configBase64) ?? this.config;
    }

    /** What is set here is both run and served, without being cut down. */
    override setConfig(config: BlockchainConfig): void {
        super.setConfig(config);
        this.realConfigs.delete(this.configBase64);
    }

    /**
     * Those that were set, and those that accounts publish. Reading the accounts, as a node does, also covers a failed
     * action, a withdrawal and a restart, none of which the sandbox's `autoDeployLibraries` does.
     */
    override get libs(): Cell | undefined {
        return withLibraries(this.globalLibs, [...this.masterchain].flatMap(publicLibraries));
    }

    override set libs(table: Cell | undefined) {
        this.globalLibs = table;
    }

    override async getContract(address: Address): Promise<SmartContract> {
        const contract = await super.getContract(address);
        if (address.workChain === -1) {
            this.masterchain.add(contract);
        }
        return contract;
    }

    override async loadFrom(snapshot: BlockchainSnapshot): Promise<void> {
        const replaced = [...this.masterchain];
        await super.loadFrom(snapshot);
        replaced.forEach((contract) => this.masterchain.delete(contract));
    }

    override get now(): number {
        this.currentTime = Math.max(this.currentTime ?? 0, unixTime());
        return this.currentTime;
    }

    /** A clock that is put forward stands still until real time catches up. */
    override set now(time: number | undefined) {
        this.currentTime = Math.max(this.now, time ?? 0);
    }

    /** Carries on from where an earlier run stopped. */
    resumeAt(lt: bigint, now: number): void {
        this.currentLt = lt;
        this.now = now;
    }
}
