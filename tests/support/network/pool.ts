// What every API in front of the network shares: the liteservers, the dice, and one request at a time.
// The choice by chance is held against select_worker in toncenter/ton-http-api, ton-http-api/pyTON/manager.py.
import { Message } from '@ton/core';
import { createHash } from 'node:crypto';
import { Ledger } from './ledger';
import { LiteServer } from './liteserver';

export class Pool {
    /** As far along as the best of the others. Only a toncenter with `archive` uses it. */
    readonly archive: LiteServer;
    private readonly ordinary: LiteServer[] = [];
    private queue: Promise<unknown> = Promise.resolve();
    private throws = 0;

    constructor(
        readonly ledger: Ledger,
        readonly clock: () => number,
        /** Read at each use, since a test may change them. */
        private readonly controls: { lags: number[]; loseMessages: number; outage?: 'unreachable' | 'given up' },
        private readonly options: { keepSeconds: number; seed: number },
    ) {
        const lag = () => Math.min(...controls.lags);
        this.archive = new LiteServer(ledger, { clock, lag, keepSeconds: Infinity });
    }

    get outage() {
        return this.controls.outage;
    }

    get servers() {
        const { ledger, clock, controls } = this;
        const { keepSeconds } = this.options;
        return controls.lags.map((_, index) => {
            const lag = () => controls.lags[index];
            return (this.ordinary[index] ??= new LiteServer(ledger, { clock, lag, keepSeconds }));
        });
    }

    /** The servers in their usual order, but starting from a random one. */
    rotate(servers = this.servers) {
        const dice = createHash('sha256').update(`${this.options.seed} ${this.throws++}`).digest();
        const first = dice.readUInt32BE() % servers.length;
        return [...servers.slice(first), ...servers.slice(0, first)];
    }

    /** Runs `task` after all earlier ones, on a chain that has caught up with the clock. */
    inTurn<T>(task: () => T | Promise<T>): Promise<T> {
        const result = this.queue.then(() => this.ledger.advance()).then(task);
        this.queue = result.catch(() => undefined);
        return result;
    }

    /** Takes an admitted external to the validators, unless it is one of those to be lost. */
    relay(message: Message) {
        if (this.controls.loseMessages > 0) {
            this.controls.loseMessages--;
        } else {
            this.ledger.submit(message);
        }
    }
}
