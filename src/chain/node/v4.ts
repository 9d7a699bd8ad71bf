// API v4, through a `TonClient4`. Its provider's `getTransactions` loses a page that has one transaction.
import type { TonClient4 } from '@ton/ton';
import type { NodeApi } from './api';
import { ApiFailure, failureOf } from './errors';

export function isTonClient4(client: unknown): client is TonClient4 {
    return typeof (Object(client) as Partial<TonClient4>).providerAt === 'function';
}

/** This API has no way to ask for a library. */
export function v4Api(client: TonClient4): NodeApi {
    return {
        async account(address) {
            const { last, now } = await client.getLastBlock();
            const state = await client.providerAt(last.seqno, address).getState();
            return { ...state, block: last.seqno, blockTime: now };
        },
        async runGetter(address, name, args) {
            const { last } = await client.getLastBlock();
            const { exitCode, reader } = await client.runMethod(last.seqno, address, name, args);
            return { exitCode, stack: reader, block: last.seqno };
        },
        async transactions(address, { from, limit }) {
            const page = await client.getAccountTransactions(address, from.lt, from.hash).catch((error: unknown) => {
                // The server hides what its liteserver said, which is most often this.
                const hidden = { code: 500, detail: 'it gave no reason, and the transaction may be "not in db"' };
                throw failureOf(error)?.code === 500 ? new ApiFailure(hidden) : error;
            });
            return page.slice(0, limit).map(({ tx }) => tx);
        },
        send: async (message) => void (await client.sendMessage(message.toBoc())),
    };
}
