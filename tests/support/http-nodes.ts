// Two HTTP APIs over a sandbox chain, with outages at will, so that the real clients of @ton/ton can be tested.
// The local network answers for v2. The read side of ton-community/ton-api-v4 is here.
import { Address, Cell, parseTuple, serializeTuple, TupleItem } from '@ton/core';
import { Blockchain, GetMethodError } from '@ton/sandbox';
import { TonClient, TonClient4 } from '@ton/ton';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { LocalNode } from '../../src/localnet/node';
import { answerCall, Reply } from '../../src/localnet/toncenter/rpc';
import { toBase64 } from '../../wrappers/common/cells';

const ZERO_HASH = Buffer.alloc(32).toString('base64');
const BLOCK = { workchain: -1, shard: '-9223372036854775808', seqno: 1 };
const V4_BLOCK = { ...BLOCK, rootHash: ZERO_HASH, fileHash: ZERO_HASH };

/** Starts a loopback server for both APIs, and gives a client of each. */
export async function startHttpNodes(chain: Blockchain) {
    // The clients would otherwise take even loopback requests to a proxy that the environment names.
    process.env.no_proxy = '127.0.0.1';
    const outage: { getters?: Reply; accounts?: Reply } = {};
    const node = new LocalNode(chain);

    async function answer(url: string, requestBody: string): Promise<Reply> {
        const call = url === '/jsonRPC' ? JSON.parse(requestBody) : undefined;
        const isGetter = call ? call.method === 'runGetMethod' : url.includes('/run/');
        const failure = url === '/block/latest' ? undefined : outage[isGetter ? 'getters' : 'accounts'];
        return failure ?? (call ? answerCall(node, requestBody) : { status: 200, body: await answerV4(chain, url) });
    }

    const server = createServer(async (request, response) => {
        const { status, body } = await answer(request.url, await text(request)).catch((error) => ({
            status: 500,
            body: String(error),
        }));
        response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

    return {
        TonClient: new TonClient({ endpoint: `${origin}/jsonRPC` }),
        TonClient4: new TonClient4({ endpoint: origin, timeout: 30_000 }),
        /** While a field is set, every request of its kind gets that reply. */
        outage,
        async close() {
            server.closeAllConnections();
            await once(server.close(), 'close');
        },
    };
}

// /block/latest, /block/<seqno>/<address> and /block/<seqno>/<address>/run/<getter>[/<arguments>]
async function answerV4(chain: Blockchain, url: string) {
    if (url === '/block/latest') {
        return { last: V4_BLOCK, init: V4_BLOCK, stateRootHash: ZERO_HASH, now: chain.now };
    }
    const [account, action, getter, boc] = url.split('/').slice(3);
    const address = Address.parse(account);
    if (action === 'run') {
        const result = await runGetter(chain, address, getter, boc ? parseTuple(Cell.fromBase64(boc)) : []);
        const resultRaw = result && toBase64(serializeTuple(result.stack));
        return { exitCode: result?.exitCode ?? -256, resultRaw, block: V4_BLOCK, shardBlock: V4_BLOCK };
    }
    const { balance, active, code, data } = await readAccount(chain, address);
    const state = active ? { type: 'active', code, data } : { type: 'uninit' };
    return {
        account: { state, balance: { coins: balance, currencies: {} }, last: null, storageStat: null },
        block: V4_BLOCK,
    };
}

/** `null` if the account is not active, for which the API has an exit code of its own. */
async function runGetter(chain: Blockchain, address: Address, name: string, args: TupleItem[]) {
    if (!(await readAccount(chain, address)).active) {
        return null;
    }
    return chain.runGetMethod(address, name, args).catch((error) => {
        if (error instanceof GetMethodError) {
            return { exitCode: error.exitCode, stack: [] };
        }
        throw error;
    });
}

async function readAccount(chain: Blockchain, address: Address) {
    const { balance, accountState } = await chain.getContract(address);
    const state = accountState?.type === 'active' ? accountState.state : undefined;
    return {
        balance: String(balance),
        active: state !== undefined,
        code: state && toBase64(state.code),
        data: state && toBase64(state.data),
    };
}
