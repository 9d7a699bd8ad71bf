// The real LiteClient over an engine that needs no sockets. Held against ton-lite-client's dist/engines/roundRobin.js,
// dist/engines/single.js and dist/schema.d.ts, and ton-blockchain/ton, validator/impl/liteserver.cpp.
import { Address, beginCell, Cell, Dictionary, parseTuple, serializeTuple, storeAccount } from '@ton/core';
import { LiteClient, LiteEngine } from 'ton-lite-client';
import { Functions } from 'ton-lite-client/dist/schema';
import { TLWriteBuffer } from 'ton-tl';
import { accountProof } from './account-proof';
import { bagOfCells } from './bag-of-cells';
import { liteBlockId } from './block-ids';
import { LiteServer } from './liteserver';
import { LiteServerError } from '../../../src/localnet/toncenter/refusals';
import { Pool } from './pool';

const NOTHING = Buffer.alloc(0);

export function createLiteClient(pool: Pool) {
    async function query(method, request) {
        const name = Object.keys(Functions).find((key) => Functions[key] === method);
        const answer = QUERIES[name.replace('liteServer_', '')];
        if (!answer) {
            throw new Error(`The stand-in does not answer ${name}`);
        }
        // The real engine fails here on what does not fit the wire, such as a hash that is too short.
        method.encodeRequest(request, new TLWriteBuffer());
        return pool.inTurn(() => onAnyServer(pool, (server) => answer(pool, server, request)));
    }
    const engine = { query, close() {}, isClosed: () => false, isReady: () => true };
    return new LiteClient({ engine: engine as unknown as LiteEngine });
}

/** The real engine goes round for 21 tries, 100 ms apart. No time passes here, so once round gives the same. */
async function onAnyServer(pool: Pool, ask: (server: LiteServer) => unknown) {
    let refusal: LiteServerError;
    for (const server of pool.rotate()) {
        try {
            return await ask(server);
        } catch (error) {
            if (!(error instanceof LiteServerError)) {
                throw error;
            }
            refusal = error;
        }
    }
    // The error's code does not get through.
    throw new Error(refusal.text);
}

const QUERIES: Record<string, (pool: Pool, server: LiteServer, request) => unknown> = {
    getTime: (pool) => ({ kind: 'liteServer.currentTime', now: unixTime(pool) }),

    getMasterchainInfo: (_, server) => ({ kind: 'liteServer.masterchainInfo', ...masterchainInfo(server.seqno) }),

    getMasterchainInfoExt: (pool, server) => ({
        kind: 'liteServer.masterchainInfoExt',
        mode: 0,
        version: 0x101,
        capabilities: '7',
        ...masterchainInfo(server.seqno),
        lastUtime: pool.ledger.timeOf(server.seqno),
        now: unixTime(pool),
    }),

    getAccountState({ ledger }, server, { id, account }) {
        const [seqno, address] = [server.requireBlock(id.seqno), addressOf(account)];
        const state = ledger.accountAt(seqno, address)?.account;
        return {
            kind: 'liteServer.accountState',
            id,
            shardblk: liteBlockId(address.workChain, seqno),
            shardProof: NOTHING,
            proof: accountProof(ledger, seqno, address),
            state: state ? beginCell().storeBit(true).store(storeAccount(state)).endCell().toBoc() : NOTHING,
        };
    },

    getTransactions(_, server, { account, lt, hash, count }) {
        const page = server.getTransactions(addressOf(account), BigInt(lt), hash, count);
        return {
            kind: 'liteServer.transactionList',
            ids: page.map(({ seqno }) => liteBlockId(account.workchain, seqno)),
            transactions: bagOfCells(page.map(({ transaction }) => transaction.raw)),
        };
    },

    async runSmcMethod(_, server, { mode, id, account, methodId, params }) {
        const args = params.length > 0 ? parseTuple(Cell.fromBoc(params)[0]) : [];
        const { exitCode, stack } = await server.runGetter(id.seqno, addressOf(account), Number(methodId), args);
        return {
            kind: 'liteServer.runMethodResult',
            mode,
            id,
            shardblk: liteBlockId(account.workchain, id.seqno),
            ...{ shardProof: null, proof: null, stateProof: null, initC7: null, libExtras: null },
            exitCode,
            result: stack ? serializeTuple(stack).toBoc() : NOTHING,
        };
    },

    async sendMessage(pool, server, { body }) {
        pool.relay(await server.admit(body));
        return { kind: 'liteServer.sendMsgStatus', status: 1 };
    },

    /** One that is not published is left out. */
    getLibraries({ ledger }, _, { libraryList }) {
        const libraries = Dictionary.loadDirect(
            Dictionary.Keys.Buffer(32),
            Dictionary.Values.Cell(),
            ledger.chain.libs ?? null,
        );
        const result = libraryList
            .filter((hash) => libraries.has(hash))
            .map((hash) => ({ kind: 'liteServer.libraryEntry', hash, data: libraries.get(hash).toBoc() }));
        return { kind: 'liteServer.libraryResult', result };
    },
};

export function masterchainInfo(seqno: number) {
    const last = liteBlockId(-1, seqno);
    const { workchain, rootHash, fileHash } = liteBlockId(-1, 0);
    const init = { kind: 'tonNode.zeroStateIdExt', workchain, rootHash, fileHash };
    return { last, stateRootHash: last.rootHash, init };
}

function addressOf({ workchain, id }) {
    return new Address(workchain, id);
}

function unixTime({ clock }: Pool) {
    return Math.floor(clock() / 1000);
}
