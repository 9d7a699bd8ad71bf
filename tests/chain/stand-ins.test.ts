// The stand-ins are of use only if they are as awkward as real nodes. Each trait is shown through a real client.
import { Address, beginCell, Cell, Dictionary, external, internal, SendMode, toNano, Transaction } from '@ton/core';
import { keyPairFromSeed } from '@ton/crypto';
import { internal as internalFrom } from '@ton/sandbox';
import { TonClient, TonClient4, WalletContractV4 } from '@ton/ton';
import { publishConfig } from '../../src/localnet/config';
import { bigIntToBytes, messageCell } from '../../wrappers/common/cells';
import { createChain, send, START_TIME } from '../support/chain';
import { Network, startNetwork } from '../support/network';

const { publicKey, secretKey } = keyPairFromSeed(Buffer.alloc(32, 1));
const wallet = WalletContractV4.create({ workchain: 0, publicKey });
const [STRANGER, PAYEE] = [2, 3].map((byte) => new Address(0, Buffer.alloc(32, byte)));
const NOT_IN_DB =
    /^500 LITE_SERVER_UNKNOWN: cannot compute block with .*: cannot find block \(0,\w{16}\) lt=\d+: lt not in db$/;

let network: Network;
let now: number;
afterEach(() => network.close());

/** The wallet is deployed, and has one transaction, which is old. */
async function start(options = {}) {
    const chain = await createChain();
    await publishConfig(chain);
    await send(chain, { from: STRANGER, to: wallet.address, value: toNano(100), init: wallet.init, bounce: false });
    now = (START_TIME + 600) * 1000;
    network = await startNetwork({ chain, clock: () => now, lags: [0], ...options });
    return chain;
}

async function wait(seconds: number) {
    now += seconds * 1000;
    await network.advance();
}

async function toncenter(implementation, options = {}) {
    const { url } = await network.toncenter(implementation, { requestsPerSecond: Infinity, ...options });
    return new TonClient({ endpoint: url });
}

const v4 = async () => new TonClient4({ endpoint: (await network.v4()).url });

function transfer(seqno: number, { lifetime = 600, sendMode = SendMode.PAY_GAS_SEPARATELY as number } = {}) {
    const messages = [internal({ to: PAYEE, value: toNano(1), bounce: false })];
    const body = wallet.createTransfer({ seqno, secretKey, messages, sendMode, timeout: now / 1000 + lifetime });
    return messageCell(external({ to: wallet.address, body })).toBoc();
}

async function topUp(count: number) {
    for (let i = 0; i < count; i++) {
        network.submit(internalFrom({ from: STRANGER, to: wallet.address, value: toNano(1) }));
    }
    await wait(1);
}

/** The status and the text with which an HTTP request fails. */
function refusal(request: Promise<unknown>) {
    return request.then(
        () => 'no refusal',
        ({ response: { status, data } }) => `${status} ${data.error ?? data.result ?? data}`,
    );
}

const idOf = (transaction: Transaction) => ({
    lt: String(transaction.lt),
    hash: transaction.hash().toString('base64'),
});

describe('a message', () => {
    it('is acknowledged at once, and each hop takes a block', async () => {
        await start();
        const client = await toncenter('cpp');
        const latest = async (address) => (await client.getTransactions(address, { limit: 1 }))[0];
        await client.sendFile(transfer(0));
        expect(await client.open(wallet).getSeqno()).toBe(0);
        await wait(1);
        expect([await client.open(wallet).getSeqno(), await latest(PAYEE)]).toEqual([1, undefined]);

        await wait(3000);
        const [sent, received] = [await latest(wallet.address), await latest(PAYEE)];
        expect([sent.now, received.now]).toEqual([START_TIME + 601, START_TIME + 602]);
        expect([sent.lt % 1_000_000n, received.lt - sent.lt]).toEqual([1n, 1_000_000n]);
        expect(received.oldStatus).toBe('non-existing');
    });

    it('is refused in the words of a liteserver', async () => {
        await start();
        const client = await toncenter('python');
        const text = await refusal(client.sendFile(transfer(5)));
        expect(text).toMatch(/^500 LITE_SERVER_UNKNOWN: cannot apply external message to current state : External/);
        // The count and the start of the tail are mainnet's for this wallet.
        expect(text).toContain('exitcode=33, steps=23, gas_used=0\nVM Log (truncated):\n...te NOW\nexecute LEQ\n');
        expect(await refusal((await v4()).sendMessage(transfer(5)))).toBe('500 500 Internal Error');
        await expect(network.liteClient().sendMessage(transfer(5))).rejects.toThrow(/^cannot apply.*exitcode=33/s);
        const toNobody = messageCell(external({ to: PAYEE })).toBoc();
        expect(await refusal(client.sendFile(toNobody))).toContain('Failed to unpack account state');
    });

    it('is judged by a stale state, and dropped in silence if the block disagrees', async () => {
        const chain = await start();
        const client = await toncenter('cpp');
        await client.sendFile(transfer(0));
        await wait(5);
        network.lags = [120];
        expect(await refusal(client.sendFile(transfer(1)))).toContain('exitcode=33');
        await client.sendFile(transfer(0, { lifetime: 30 }));
        await wait(5);
        expect(await chain.openContract(wallet).getSeqno()).toBe(1);
    });

    it('can be lost, and is then a duplicate for up to a minute', async () => {
        await start();
        const client = await toncenter('python');
        const boc = transfer(0);
        network.loseMessages = 1;
        await client.sendFile(boc);
        await wait(30);
        expect(await refusal(client.sendFile(boc))).toContain('cannot send external message : duplicate message');
        await wait(30);
        await client.sendFile(boc);
        await wait(1);
        expect(await client.open(wallet).getSeqno()).toBe(1);
    });

    it('can be refused by the Python toncenter and still go out', async () => {
        await start({ lags: [0, 100, 100, 100] });
        const [client, fresh] = [await toncenter('python'), await v4()];
        await fresh.sendMessage(transfer(0));
        await wait(1);
        expect(await refusal(client.sendFile(transfer(1)))).toContain('exitcode=33');
        await wait(1);
        expect(await fresh.open(wallet).getSeqno()).toBe(2);
    });
});

describe('a read', () => {
    it('comes from any liteserver, with the time and number of its block', async () => {
        await start({ lags: [0, 1, 3] });
        const client = await toncenter('cpp');
        const answers = new Set();
        for (let i = 0; i < 12; i++) {
            const { timestampt, blockId } = await client.getContractState(wallet.address);
            answers.add(`${now / 1000 - timestampt} ${blockId.workchain} ${50_000_000 - blockId.seqno}`);
        }
        expect([...answers].sort()).toEqual(['0 -1 0', '1 -1 1', '3 -1 3']);
    });

    it('is cached: by Python for 5 s, or 15 s for history, and by C++ for 1 s if it is a getter', async () => {
        await start({ blockMs: 250 });
        const [python, cpp] = [await toncenter('python'), await toncenter('cpp')];
        const read = async () => [
            await cpp.open(wallet).getSeqno(),
            await python.open(wallet).getSeqno(),
            (await python.getTransactions(PAYEE, { limit: 1 })).length,
        ];
        await read();
        await cpp.sendFile(transfer(0));
        const seen = [];
        for (const seconds of [0.5, 0.5, 4, 10]) {
            await wait(seconds);
            seen.push((await read()).join(' '));
        }
        expect(seen).toEqual(['0 0 0', '1 0 0', '1 1 0', '1 1 1']);
    });

    it('names the block of a getter, and reaches what the local network answers', async () => {
        const chain = await start({ lags: [2] });
        const { url } = await network.toncenter('python', { requestsPerSecond: Infinity });
        async function call(method, params) {
            return (await fetch(url, { method: 'POST', body: JSON.stringify({ id: '1', method, params }) })).json();
        }
        const address = wallet.address.toString();
        const { result } = await call('runGetMethod', { address, method: 'seqno', stack: [] });
        expect(result.block_id).toMatchObject({ workchain: -1, seqno: 50_000_000 - 2 });
        const early = await call('getAddressInformation', { address, seqno: 50_000_000 });
        expect(early.error).toMatch(/^LITE_SERVER_NOTREADY: .* is not in db/);
        const { config } = (await call('getConfigParam', { config_id: 21 })).result;
        const table = Dictionary.loadDirect(Dictionary.Keys.Int(32), Dictionary.Values.Cell(), chain.config);
        expect(Cell.fromBase64(config.bytes).equals(table.get(21))).toBe(true);
    });

    it('is refused above the rate', async () => {
        await start();
        const { url, calls } = await network.toncenter('cpp');
        const client = new TonClient({ endpoint: url });
        await client.getBalance(PAYEE);
        const { response } = await client.getBalance(PAYEE).catch((error) => error);
        expect(response.data).toEqual({ ok: false, result: 'Ratelimit exceed', code: 429 });
        expect(Date.parse(response.headers.date)).toBe(now);
        await wait(1);
        await client.getBalance(PAYEE);
        expect(calls.map(({ status }) => status)).toEqual([200, 429, 200]);
    });

    it('fails on a block that no liteserver has yet', async () => {
        await start({ lags: [0, 5, 5] });
        const [lite, client] = [network.liteClient(), await v4()];
        const { last } = await client.getLastBlock();
        const block = { ...(await lite.getMasterchainInfo()).last, seqno: last.seqno };
        for (let i = 0; i < 5; i++) {
            expect((await lite.getAccountStateRaw(wallet.address, block)).lastTx).not.toBeNull();
        }
        network.lags = [5];
        await expect(lite.getAccountStateRaw(wallet.address, block)).rejects.toThrow('possibly out of sync');
        expect(await refusal(client.getAccountLite(last.seqno, wallet.address))).toBe('500 500 Internal Error');
        expect(await lite.getMasterchainInfoExt()).toMatchObject({ now: now / 1000, lastUtime: now / 1000 - 5 });
    });

    it('finds no last transaction on a destroyed account, whose history then starts anew', async () => {
        await start();
        const [client, client4, lite] = [await toncenter('cpp'), await v4(), network.liteClient()];
        await lite.sendMessage(transfer(0, { sendMode: 128 + 32 }));
        await wait(1);
        expect((await client.getContractState(wallet.address)).lastTransaction).toBeNull();
        expect(await client.getTransactions(wallet.address, { limit: 5 })).toEqual([]);
        expect((await client4.provider(wallet.address).getState()).last).toBeNull();
        await expect(lite.provider(wallet.address).getState()).rejects.toThrow('Unsupported state');
        await expect(lite.provider(wallet.address).get('seqno', [])).rejects.toThrow('Exit code: -256');

        network.submit(internalFrom({ from: STRANGER, to: wallet.address, value: toNano(1), bounce: false }));
        await wait(1);
        expect(await client.getTransactions(wallet.address, { limit: 5 })).toMatchObject([{ prevTransactionLt: 0n }]);
    });

    it('gives the public libraries, and leaves out the rest', async () => {
        const chain = await start();
        const { code } = wallet.init;
        const libraries = Dictionary.empty(Dictionary.Keys.Buffer(32), Dictionary.Values.Cell()).set(code.hash(), code);
        chain.libs = beginCell().storeDictDirect(libraries).endCell();
        const { result } = await network.liteClient().getLibraries([Buffer.alloc(32), code.hash()]);
        expect(result.map(({ data }) => Cell.fromBoc(data)[0].equals(code))).toEqual([true]);
    });
});

describe('history', () => {
    it('comes from a liteserver 16 at a time, and ends without a word where it is pruned', async () => {
        await start();
        await topUp(18);
        const [lite, client] = [network.liteClient(), await v4()];
        const { lastTx } = await lite.getAccountState(wallet.address, (await lite.getMasterchainInfo()).last);
        const page = (lt, hash) => client.getAccountTransactions(wallet.address, lt, bigIntToBytes(hash));
        const pageAfter = (previous) =>
            page(previous.at(-1).tx.prevTransactionLt, previous.at(-1).tx.prevTransactionHash);
        const first = await page(lastTx.lt, lastTx.hash);
        const second = await pageAfter(first);
        expect([first.length, second.length]).toEqual([16, 2]);
        expect(await refusal(pageAfter(second))).toBe('500 500 Internal Error');

        const ask = () =>
            lite.provider(wallet.address).getTransactions(wallet.address, lastTx.lt, bigIntToBytes(lastTx.hash));
        expect(await ask()).toHaveLength(16);
        network.lags = [1];
        await expect(ask()).rejects.toThrow(/^cannot compute block .* \(possibly out of sync/);
        network.lags = [0];
        await wait(3601);
        await expect(ask()).rejects.toThrow(/^cannot locate transaction in block/);
    });

    it('fails as a whole page on the Python toncenter, even if to_lt is all that is pruned', async () => {
        await start();
        await topUp(3);
        const [client, archive] = [await toncenter('python'), await toncenter('python', { archive: true })];
        const all = await archive.getTransactions(wallet.address, { limit: 200, archival: true });
        expect(all).toHaveLength(4);
        expect(await client.getTransactions(wallet.address, { limit: 3, archival: true })).toHaveLength(3);
        for (const options of [{}, { archival: true }, { to_lt: idOf(all[3]).lt }]) {
            const page = client.getTransactions(wallet.address, { limit: 10, ...options });
            expect(await refusal(page)).toMatch(NOT_IN_DB);
        }
    });

    it('follows stricter rules on the C++ toncenter, which finds an archive by itself', async () => {
        await start({ lags: [0, 0, 0] });
        await topUp(3);
        const [client, archive] = [await toncenter('cpp'), await toncenter('cpp', { archive: true })];
        const page = (from, options = {}) => from.getTransactions(wallet.address, { limit: 10, ...options });
        for (let i = 0; i < 4; i++) {
            expect(await page(archive)).toHaveLength(4);
        }
        const id = idOf((await page(archive))[0]);
        expect(await refusal(page(archive, { archival: false }))).toMatch(NOT_IN_DB);
        expect(await refusal(page(client))).toMatch(NOT_IN_DB);
        expect(await refusal(page(client, { archival: true }))).toMatch(/^542 /);
        expect(await refusal(page(client, { lt: id.lt }))).toMatch(/^422 .*used together/);
        // TonClient asks for one more than it is told.
        expect(await refusal(page(client, { ...id, limit: 100 }))).toMatch(/^422 .*less or equal 100/);
    });
});
