// A node answers from several liteservers, some blocks apart, and from a cache. So a later answer can be the older one.
import type { Address } from '@ton/core';
import { unixTime } from '../../../wrappers/common/time';
import { sleep } from '../../input/sleep';
import type { AccountAnswer } from './api';
import { NORMAL_LAG_SECONDS } from './clocks';

const PAUSE_MS = 400;
const MAX_CATCH_UP_MS = 10_000;
/** By then every liteserver in use has the block. If none has, the chain was reset. */
const FLOOR_HOLDS_MS = 30_000;

type ReadAccount = (address: Address) => Promise<AccountAnswer>;

/** Keeps one client's answers from going back to before what it has already relied on. */
export class Freshness {
    private newestBlock = 0;
    private floor = { block: 0, until: 0 };
    private caughtUp?: Promise<AccountAnswer>;
    /** By account: a transaction that was seen, and whose block is not known yet. */
    private readonly seen = new Map<string, { account: Address; lt: bigint; until: number }>();

    /** With `waitsForPresent`, the first read waits for a block that was made after it began. */
    constructor(private readonly waitsForPresent = false) {}

    keepToNewestBlock(): void {
        this.floor = { block: this.newestBlock, until: performance.now() + FLOOR_HOLDS_MS };
    }

    /** Learning the transaction's block takes a request, so that waits until something more is read. */
    keepPast(account: Address, lt: bigint): void {
        if (lt > (this.seen.get(account.toRawString())?.lt ?? 0n)) {
            this.seen.set(account.toRawString(), { account, lt, until: performance.now() + FLOOR_HOLDS_MS });
        }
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

    /**
     * Call it before each read. It lets a command see all that the one before it did, and a write all that the write
     * before it did. If that took a read of `address`, it gives the answer.
     */
    async catchUp(address: Address, read: ReadAccount): Promise<AccountAnswer | undefined> {
        if (this.waitsForPresent && !this.caughtUp) {
            this.caughtUp = this.awaitPresent(() => read(address));
            this.caughtUp.catch(() => (this.caughtUp = undefined));
            return this.caughtUp;
        }
        await this.caughtUp;
        for (const [id, mark] of this.seen) {
            const hasReached = async () => ((await this.recent(() => read(mark.account))).last?.lt ?? 0n) >= mark.lt;
            while (performance.now() < mark.until && !(await hasReached())) {
                await sleep(PAUSE_MS);
            }
            this.keepToNewestBlock();
            if (this.seen.get(id) === mark) {
                this.seen.delete(id);
            }
        }
        return undefined;
    }

    private async awaitPresent(read: () => Promise<AccountAnswer>): Promise<AccountAnswer> {
        let answer = await this.recent(read);
        const present = answer.serverTime ?? unixTime();
        // A larger gap is a wrong clock or a node out of step, and no short wait closes it.
        const waitMs = present - answer.blockTime <= NORMAL_LAG_SECONDS ? MAX_CATCH_UP_MS : 0;
        for (const until = performance.now() + waitMs; answer.blockTime < present && performance.now() < until;) {
            await sleep(PAUSE_MS);
            answer = await this.recent(read);
        }
        this.keepToNewestBlock();
        return answer;
    }
}
