// ton-api-v4, which like the real one is a thin layer over a LiteClient. Held against ton-community/ton-api-v4,
// src/api/handlers/: handleGetBlockLatest, handleAccountGet, handleAccountGetLite, handleAccountRun,
// handleGetTransactions and handleSend. Fields that came later follow the codecs of @ton/ton's TonClient4.
import { Account, Address, Cell, parseTuple } from '@ton/core';
import { Reply } from '../../../src/localnet/toncenter/rpc';
import { bigIntToBytes, toBase64 } from '../../../wrappers/common/cells';
import { liteBlockId } from './block-ids';
import { createLiteClient, masterchainInfo } from './lite-client';
import { Pool } from './pool';

/** What it asks for. A liteserver gives 16 at most. */
const PAGE_SIZE = 20;

export function createV4(pool: Pool) {
    const client = createLiteClient(pool);

    /** It follows the chain by itself, so this does not jump about between liteservers. */
    async function latestBlock() {
        const seqno = await pool.inTurn(() => Math.max(...pool.servers.map((server) => server.seqno)));
        const { last, init, stateRootHash } = masterchainInfo(seqno);
        const { rootHash, fileHash } = formatBlock(init);
        return {
            last: formatBlock(last),
            init: { rootHash, fileHash },
            stateRootHash: stateRootHash.toString('base64'),
            now: pool.ledger.timeOf(seqno),
        };
    }

    async function account(seqno, address, lite) {
        const block = liteBlockId(-1, Number(seqno));
        const { state, balance, lastTx } = await client.getAccountStateRaw(Address.parse(address), block);
        const currencies = [...(balance.other ?? [])].map(([id, amount]) => [id, String(amount)]);
        const account = {
            state: formatState(state, Boolean(lite)),
            balance: { coins: String(balance.coins), currencies: Object.fromEntries(currencies) },
            last: lastTx && { lt: String(lastTx.lt), hash: bigIntToBytes(lastTx.hash).toString('base64') },
            storageStat: state && formatStorage(state),
        };
        return lite ? { account } : { account, block: formatBlock(block) };
    }

    async function run(seqno, address, getter, args = '') {
        const { exitCode, result, block, shardBlock } = await client.runMethod(
            Address.parse(address),
            decodeURIComponent(getter),
            Buffer.from(args, 'base64'),
            liteBlockId(-1, Number(seqno)),
        );
        const formatted = (boc) => parseTuple(Cell.fromBase64(boc)).map(formatItem);
        const stacks = { arguments: args ? formatted(args) : [], result: result ? formatted(result) : null };
        return {
            ...stacks,
            exitCode,
            resultRaw: result || null,
            block: formatBlock(block),
            shardBlock: formatBlock(shardBlock),
        };
    }

    async function transactions(address, lt, hash) {
        const start = Buffer.from(hash, 'base64');
        const page = await client.getAccountTransactions(Address.parse(address), lt, start, PAGE_SIZE);
        return { blocks: page.ids.map(formatBlock), boc: page.transactions.toString('base64') };
    }

    /** It writes the bag anew, so a liteserver sees other bytes than the sender's. */
    function send(body: string) {
        return client.sendMessage(Cell.fromBase64(JSON.parse(body).boc).toBoc({ idx: false }));
    }

    return async function answer(method: string, path: string, body: string): Promise<Reply> {
        const routes: [RegExp, (...parts: string[]) => Promise<unknown>][] = [
            [/^GET \/block\/latest$/, latestBlock],
            [/^GET \/block\/(\d+)\/([\w-]{48})(\/lite)?$/, account],
            [/^GET \/block\/(\d+)\/([\w-]{48})\/run\/([^/]+)(?:\/(.+))?$/, run],
            [/^GET \/account\/([\w-]{48})\/tx\/(\d+)\/(.+)$/, transactions],
            [/^POST \/send$/, () => send(body)],
        ];
        const request = `${method} ${path}`;
        const [pattern, handle] = routes.find(([pattern]) => pattern.test(request)) ?? [];
        if (!handle) {
            return { status: 404, body: `The stand-in does not answer ${request}` };
        }
        try {
            return { status: 200, body: await handle(...pattern.exec(request).slice(1)) };
        } catch {
            return { status: 500, body: '500 Internal Error' };
        }
    };
}

function formatItem({ type, value, cell, items }) {
    return { type, value: value?.toString(), cell: cell && toBase64(cell), items: items?.map(formatItem) };
}

function formatBlock({ workchain, seqno = undefined, shard = undefined, rootHash, fileHash }) {
    return { workchain, seqno, shard, rootHash: rootHash.toString('base64'), fileHash: fileHash.toString('base64') };
}

function formatState(account: Account | null, lite: boolean) {
    const state = account?.storage.state ?? { type: 'uninit' };
    if (state.type === 'frozen') {
        return { type: 'frozen', stateHash: bigIntToBytes(state.stateHash).toString('base64') };
    }
    if (state.type === 'uninit') {
        return state;
    }
    const { code, data } = state.state;
    return lite
        ? { type: 'active', codeHash: code.hash().toString('base64'), dataHash: data.hash().toString('base64') }
        : { type: 'active', code: code ? toBase64(code) : null, data: data ? toBase64(data) : null };
}

function formatStorage({ storageStats: { lastPaid, duePayment, used } }: Account) {
    return {
        lastPaid,
        duePayment: duePayment ? String(duePayment) : null,
        used: { bits: Number(used.bits), cells: Number(used.cells) },
    };
}
