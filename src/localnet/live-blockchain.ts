import { Blockchain, type BlockchainStorage, LocalBlockchainStorage } from '@ton/sandbox';
import { configWithPrices, MAINNET_PRICES } from './config';
import { restartingExecutor } from './executor';

/** A sandbox at mainnet's prices, whose clock follows real time and never runs backwards. */
export class LiveBlockchain extends Blockchain {
    static async start(storage: BlockchainStorage = new LocalBlockchainStorage()): Promise<LiveBlockchain> {
        const config = configWithPrices(MAINNET_PRICES);
        const blockchain = new LiveBlockchain({ executor: await restartingExecutor(), config, storage });
        // A contract's debug output would go to the terminal unescaped.
        blockchain.verbosity.print = false;
        return blockchain;
    }

    override get now(): number {
        this.currentTime = Math.max(this.currentTime ?? 0, realTime());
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

export function realTime(): number {
    return Math.floor(Date.now() / 1000);
}
