// A node answers from several liteservers, some blocks apart, and from a cache. So a later answer can be the older one.
import { unixTime } from '../../../wrappers/common/time';
import { sleep } from '../../input/sleep';
import type { AccountAnswer } from './api';
import { NORMAL_LAG_SECONDS } from './clocks';

const PAUSE_MS = 400;
const MAX_CATCH_UP_MS = 10_000;
/** By then every liteserver in use has the block. If none has, the chain was reset. */
const FLOOR_HOLDS_MS = 30_000;

/** Keeps one client's answers from going back to before what it has already relied on. */
export class Freshness {
    private newestBlock = 0;
    private floor = { block: 0, until: 0 };
    private caughtUp?: Promise<void>;

    /** With `waitsForPresent`, the first read waits for a block that was made after it began. */
    constructor(private readonly waitsForPresent = false) {}

    keepToNewestBlock(): void {
        this.floor = { block: this.newestBlock, until: performance.now() + FLOOR_HOLDS_MS };
    }

    async recent<T extends { block?: number }>(read: () => Promise<T>): Promise<T> {
        for (;;) {
            const answer = await read();
            const { block = this.floor.block } = answer;
            this.newestBlock = Math.max(this.newestBlock, block);
            if (block >= this.floor.block || performance.now() >= this.floor.until) {
                return answer;
            }
            await sleep(PAUSE_MS);
        }
    }

    /** This is what lets a command see all that the one before it did. */
    async catchUp(read: () => Promise<AccountAnswer>): Promise<void> {
        if (this.waitsForPresent) {
            await (this.caughtUp ??= this.awaitPresent(read).catch((error: unknown) => {
                this.caughtUp = undefined;
                throw error;
            }));
        }
    }

    private async awaitPresent(read: () => Promise<AccountAnswer>): Promise<void> {
        let answer = await this.recent(read);
        const present = answer.serverTime ?? unixTime();
        // A larger gap is a wrong clock or a node out of step, and no short wait closes it.
        const waitMs = present - answer.blockTime <= NORMAL_LAG_SECONDS ? MAX_CATCH_UP_MS : 0;
        for (const until = performance.now() + waitMs; answer.blockTime < present && performance.now() < until;) {
            await sleep(PAUSE_MS);
            answer = await this.recent(read);
        }
        this.keepToNewestBlock();
    }
}
