// Liteservers, through the `LiteClient` of ton-lite-client. Its provider throws for an account that does not exist,
// drops the leading zeros of hashes, and loses a page that has one transaction, so it is not used.
import {
    type Account,
    type Address,
    Cell,
    type ContractState,
    loadTransaction,
    parseTuple,
    serializeTuple,
    TupleReader,
} from '@ton/core';
import { bigIntToBytes } from '../../../wrappers/common/cells';
import type { NodeApi } from './api';
import { ApiFailure } from './errors';

interface Block {
    seqno: number;
}

/** The part of `LiteClient` in use. It comes with Blueprint, and is not a dependency of the package. */
interface LiteClient {
    getMasterchainInfoExt(): Promise<{ last: Block; lastUtime: number; now: number }>;
    getAccountStateRaw(
        address: Address,
        block: Block,
    ): Promise<{ state: Account | null; lastTx: { lt: bigint; hash: bigint } | null }>;
    runMethod(
        address: Address,
        name: string,
        args: Buffer,
        block: Block,
    ): Promise<{ exitCode: number; result: string | null }>;
    getAccountTransactions(
        address: Address,
        lt: string,
        hash: Buffer,
        count: number,
    ): Promise<{ transactions: Buffer }>;
    sendMessage(boc: Buffer): Promise<unknown>;
    getLibraries(hashes: Buffer[]): Promise<{ result: { data: Buffer }[] }>;
}

const MAX_PAGE = 16;

export function isLiteClient(client: unknown): client is LiteClient {
    return typeof (Object(client) as Partial<LiteClient>).getMasterchainInfoExt === 'function';
}

export function liteApi(client: LiteClient): NodeApi {
    return {
        async account(address) {
            const { last, lastUtime, now } = await asked(client.getMasterchainInfoExt());
            const { state, lastTx } = await asked(client.getAccountStateRaw(address, last));
            return {
                balance: state?.storage.balance.coins ?? 0n,
                extracurrency: null,
                last: lastTx?.lt ? { lt: lastTx.lt, hash: bigIntToBytes(lastTx.hash) } : null,
                state: stateOf(state),
                block: last.seqno,
                blockTime: lastUtime,
                serverTime: now,
            };
        },
        async runGetter(address, name, args) {
            const { last } = await asked(client.getMasterchainInfoExt());
            const { exitCode, result } = await asked(
                client.runMethod(address, name, serializeTuple(args).toBoc(), last),
            );
            const stack = new TupleReader(result ? parseTuple(Cell.fromBase64(result)) : []);
            return { exitCode, stack, block: last.seqno };
        },
        async transactions(address, { from, limit }) {
            const query = client.getAccountTransactions(address, String(from.lt), from.hash, Math.min(limit, MAX_PAGE));
            const { transactions: boc } = await asked(query);
            return boc.length > 0 ? Cell.fromBoc(boc).map((cell) => loadTransaction(cell.beginParse())) : [];
        },
        send: async (message) => void (await asked(client.sendMessage(message.toBoc()))),
        libraries: async (hashes) =>
            (await asked(client.getLibraries(hashes))).result.flatMap(({ data }) => Cell.fromBoc(data)),
    };
}

/** A liteserver's error has a text and no status. It is given the one that toncenter passes it on with. */
function asked<T>(query: Promise<T>): Promise<T> {
    return query.catch((error: unknown) => {
        throw new ApiFailure({ code: 500, detail: String((Object(error) as Partial<Error>).message ?? error) });
    });
}

function stateOf(account: Account | null): ContractState['state'] {
    const state = account?.storage.state;
    switch (state?.type) {
        case 'active':
            return { type: 'active', code: state.state.code?.toBoc(), data: state.state.data?.toBoc() };
        case 'frozen':
            return { type: 'frozen', stateHash: bigIntToBytes(state.stateHash) };
        default:
            return { type: 'uninit' };
    }
}
