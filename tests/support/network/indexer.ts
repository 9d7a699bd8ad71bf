// toncenter's API v3. Held against toncenter/ton-indexer at eb9fbfa3: main.go, index/crud/crud_accounts.go and
// index/models in ton-index-go, and InsertManagerPostgres.cpp. Its maintainers say that 1,000 addresses do not fit in
// a URL; the limit here is nginx's default.
import { Address, Cell } from '@ton/core';
import { listen, sendJson } from '../../../src/web/http';
import type { ChainClient } from '../../../wrappers/common/prices';

const MAX_URL_BYTES = 8192;

export async function startIndexer(chain: ChainClient) {
    process.env.no_proxy = '127.0.0.1';
    const seen = new Set<string>();
    const server = await listen({ port: 0 }, async (request, response) => {
        const { pathname, searchParams } = new URL(request.url as string, 'http://indexer.invalid');
        const asked = searchParams.getAll('address');
        indexer.calls.push({ pathname, asked, apiKey: request.headers['x-api-key'] });
        if ((request.url as string).length > MAX_URL_BYTES) {
            return void response
                .writeHead(414, { 'content-type': 'text/html' })
                .end('<h1>414 Request-URI Too Large</h1>');
        }
        if (indexer.failure) {
            // Whatever goes wrong in its database is given as the caller's fault.
            return sendJson(response, 422, { error: indexer.failure });
        }
        if (pathname === '/api/v3/masterchainInfo') {
            const time = Math.floor(Date.now() / 1000) - indexer.lagSeconds;
            const block = { workchain: -1, seqno: 1, global_id: indexer.globalId, gen_utime: String(time) };
            return sendJson(response, 200, { last: block, first: block });
        }
        if (pathname !== '/api/v3/accountStates') {
            return sendJson(response, 500, { error: `internal server error: Cannot GET ${pathname}` });
        }
        const rows = await Promise.all([...new Set(asked)].map((address) => rowOf(Address.parse(address))));
        const accounts = rows.flat().sort((a, b) => (a.address < b.address ? -1 : 1));
        sendJson(response, 200, { accounts, address_book: {}, metadata: {} });
    });

    /** It has no row for an account that it has never seen. */
    async function rowOf(address: Address) {
        const { balance, state } = await chain.provider(address).getState();
        const raw = address.toRawString().toUpperCase();
        if (state.type !== 'active' || indexer.unseen(address)) {
            return seen.has(raw) && state.type !== 'active' ? { address: raw, balance: '0', status: 'nonexist' } : [];
        }
        seen.add(raw);
        const { code, data } = state;
        const isTooDeep = indexer.maxDataDepth > 0 && Cell.fromBoc(data as Buffer)[0]!.depth() > indexer.maxDataDepth;
        return {
            address: raw,
            balance: String(balance),
            extra_currencies: {},
            status: 'active',
            data_boc: isTooDeep ? undefined : data?.toString('base64'),
            code_boc: (code ?? Cell.EMPTY.toBoc()).toString('base64'),
            contract_methods: null,
        };
    }

    const indexer = {
        url: `${server.url}/api/v3`,
        close: () => server.close(),
        calls: [] as { pathname: string; asked: string[]; apiKey: unknown }[],
        globalId: -91,
        lagSeconds: 0,
        /** Its option `--max-data-depth`. */
        maxDataDepth: 0,
        /** For one that began at a later block. */
        unseen: ((): boolean => false) as (address: Address) => boolean,
        failure: '',
    };
    return indexer;
}
