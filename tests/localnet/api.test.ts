import { beginCell, Cell, external, toNano } from '@ton/core';
import { createShardAccount, internal } from '@ton/sandbox';
import { WalletContractV5R1 } from '@ton/ton';
import { stackAfterFailure } from '../../src/localnet/toncenter/accounts';
import { request } from 'node:http';
import { receiptOf } from '../../src/chain/outcome/receipt';
import { publishConfig } from '../../src/localnet/config';
import { formatStack } from '../../src/localnet/toncenter/stack';
import { Localnet, startLocalnet } from '../../src/testing';
import { messageCell, toBase64 } from '../../wrappers/common/cells';
import { CONFIG_CONTRACT } from '../../wrappers/common/prices';
import { createChain, START_TIME } from '../support/chain';
import { testAddress } from '../support/keys';
import { call, clientOf, codeOf, testWallet } from './helpers';

const wallet = testWallet('payer');
const PAYEE = testAddress('payee');
const NOBODY = testAddress('nobody');
const CELL = beginCell().storeUint(5, 8).endCell();
let net: Localnet;
let client: ReturnType<typeof clientOf>;

beforeAll(async () => {
    net = await startLocalnet({ port: 0, fund: [wallet.address] });
    client = clientOf(net);
    for (const seqno of [0, 1, 2]) {
        await client.sendFile(Buffer.from(wallet.payment(seqno, PAYEE).boc, 'base64'));
    }
});
afterAll(() => net.close());
afterEach(() => jest.restoreAllMocks());

const seqno = () => client.open(wallet.contract).getSeqno();
const history = (address, options = {}) => client.getTransactions(address, { limit: 100, ...options });
const idOf = (transaction) => ({ lt: String(transaction.lt), hash: transaction.hash().toString('base64') });

/** An account whose code is the given instructions, in hex. */
async function contractOf(hex: string) {
    const address = testAddress(hex);
    const code = codeOf(hex);
    await net.blockchain.setShardAccount(
        address,
        createShardAccount({ address, code, data: CELL, balance: toNano(9) }),
    );
    return address;
}

describe('accounts', () => {
    test('active, funded but without code, and unknown', async () => {
        const state = await client.getContractState(wallet.address);
        expect(Cell.fromBoc(state.code)[0].equals(wallet.contract.init.code)).toBe(true);
        expect(state).toMatchObject({ state: 'active', lastTransaction: idOf((await history(wallet.address))[0]) });
        expect(Number(state.balance) / 1e9).toBeCloseTo(99_997, 1);
        expect(await call(net, 'getAddressState', { address: PAYEE.toRawString() })).toEqual({
            status: 200,
            ok: true,
            result: 'uninitialized',
            jsonrpc: '2.0',
            id: 7,
        });
        expect(await client.getContractState(NOBODY)).toMatchObject({ balance: 0n, code: null, lastTransaction: null });
    });

    test('frozen', async () => {
        const address = testAddress('frozen');
        const account = createShardAccount({ address, code: CELL, data: CELL, balance: 1n });
        account.account.storage.state = { type: 'frozen', stateHash: 1n };
        await net.blockchain.setShardAccount(address, account);
        expect((await client.getContractState(address)).state).toBe('frozen');
    });

    test('wallet information, of a v4 wallet, a v5 wallet, another contract and nobody', async () => {
        const about = async (address) => (await call(net, 'getWalletInformation', { address: String(address) })).result;
        const { balance, lastTransaction } = await client.getContractState(wallet.address);
        expect(await about(wallet.address)).toEqual({
            '@type': 'ext.accounts.walletInformation',
            wallet: true,
            balance: String(balance),
            account_state: 'active',
            last_transaction_id: { '@type': 'internal.transactionId', ...lastTransaction },
            wallet_type: 'wallet v4 r2',
            seqno: 3,
            wallet_id: 698_983_191,
        });

        const { address, init } = WalletContractV5R1.create({ publicKey: Buffer.alloc(32, 1) });
        await net.blockchain.setShardAccount(address, createShardAccount({ address, ...init, balance: 1n }));
        expect(await about(address)).toMatchObject({
            wallet_type: 'wallet v5 r1',
            seqno: 0,
            wallet_id: 2_147_483_409,
            is_signature_allowed: true,
        });

        expect(await about(await contractOf('30'))).toMatchObject({ wallet: false, account_state: 'active' });
        expect(await about(NOBODY)).toEqual({
            '@type': 'ext.accounts.walletInformation',
            wallet: false,
            balance: '0',
            account_state: 'uninitialized',
            last_transaction_id: expect.objectContaining({ lt: '0' }),
        });
    });
});

describe('getters', () => {
    test('arguments arrive, and a slice comes back as a cell', async () => {
        const address = await contractOf('30'); // DROP the method's id
        const { stack, gas_used } = await client.runMethod(address, 'echo', [
            { type: 'int', value: -(2n ** 256n) },
            { type: 'slice', cell: CELL },
        ]);
        expect(stack.readBigNumber()).toBe(-(2n ** 256n));
        expect(stack.peek().type).toBe('cell');
        expect(stack.readCell().equals(CELL)).toBe(true);
        expect(gas_used).toBeGreaterThan(0);
    });

    test('null, tuples and lists', async () => {
        const address = await contractOf('30' + '6d' + '71726f02' + '71726d6f026f02'); // null [1 2] [1 [2 null]]
        const { result } = await call(net, 'runGetMethod', { address: String(address), method: 1, stack: [] });
        expect(result.stack.map(([type]) => type)).toEqual(['list', 'tuple', 'list']);
        const { stack } = await client.runMethod(address, 'any');
        const pair = { type: 'tuple', items: [1n, 2n] };
        expect([stack.pop(), stack.pop(), stack.pop()]).toEqual([{ type: 'null' }, pair, pair]);
        expect(() => formatStack([{ type: 'builder', cell: CELL }])).toThrow(/cannot return a builder/);
    });

    test('a failure is an exit code', async () => {
        expect((await client.runMethodWithError(wallet.address, 'missing')).exit_code).toBe(11);
        const { result } = await call(net, 'runGetMethod', { address: String(PAYEE), method: 'seqno', stack: [] });
        expect(result).toMatchObject({ exit_code: -13, stack: [['num', '0x14c97']] });
    });
});

describe('transactions', () => {
    test('pages run from lt and hash down to, and without, to_lt', async () => {
        const all = (await history(PAYEE)).map(idOf);
        const page = async (options) => (await history(PAYEE, options)).map(idOf);
        expect(all).toHaveLength(3);
        expect(BigInt(all[0].lt)).toBeGreaterThan(BigInt(all[1].lt));
        expect(await page({ limit: 2 })).toEqual(all.slice(0, 2));
        expect(await page(all[0])).toEqual(all.slice(1));
        expect(await page({ ...all[1], inclusive: true, limit: 1 })).toEqual([all[1]]);
        expect(await page({ to_lt: all[1].lt })).toEqual([all[0]]);
        expect(idOf(await client.getTransaction(PAYEE, all[2].lt, all[2].hash))).toEqual(all[2]);
        expect(await history(NOBODY)).toEqual([]);
        for (const [params, reason] of [
            [{ address: String(PAYEE), lt: all[0].lt, hash: all[1].hash }, /: transaction hash mismatch$/],
            [{ address: String(NOBODY), ...all[0] }, /: cannot locate transaction in block/],
            [
                { address: String(PAYEE), ...all[0], lt: '999999999999999' },
                /lt=9+: ltdb: block not found \(possibly out/,
            ],
        ]) {
            expect((await call(net, 'getTransactions', params)).error).toMatch(reason);
        }
    });

    test('a message leads to both its ends, and its fields and block agree with them', async () => {
        const [[sent], [received]] = [await history(wallet.address), await history(PAYEE)];
        const lt = String(received.inMessage.info['createdLt']);
        expect(idOf(await client.tryLocateSourceTx(wallet.address, PAYEE, lt))).toEqual(idOf(sent));
        expect(idOf(await client.tryLocateResultTx(wallet.address, PAYEE, lt))).toEqual(idOf(received));
        await expect(client.tryLocateResultTx(NOBODY, PAYEE, lt)).rejects.toThrow(/503/);

        const [json] = (await call(net, 'getTransactions', { address: String(wallet.address) })).result;
        expect(json).toMatchObject({
            other_fee: String(receiptOf(sent).fees),
            in_msg: { source: '', msg_data: { '@type': 'msg.dataRaw' } },
            out_msgs: [{ destination: String(PAYEE), value: '1000000000', created_lt: lt, message: 'thanks' }],
        });

        const { latestSeqno } = await client.getMasterchainInfo();
        const [{ workchain, seqno, shard }] = await client.getWorkchainShards(latestSeqno);
        const block = await client.getShardTransactions(workchain, seqno, shard);
        expect(block.map(({ hash }) => hash).sort()).toEqual([idOf(sent).hash, idOf(received).hash].sort());
        expect(await client.getShardTransactions(-1, seqno, shard)).toEqual([]);
        await expect(client.getWorkchainShards(latestSeqno + 1)).rejects.toThrow(/500/);
    });
});

describe('sending', () => {
    const send = (boc: string) => call(net, 'sendBoc', { boc });

    test('an estimate changes nothing, and is what the transaction then pays', async () => {
        const before = await seqno();
        const { body, boc } = wallet.payment(before, testAddress('estimated'));
        const args = { body, initCode: null, initData: null, ignoreSignature: true };
        const { source_fees: fees } = await client.estimateExternalMessageFee(wallet.address, args);
        expect(await seqno()).toBe(before);
        await send(boc);
        const [transaction] = await history(wallet.address);
        expect(BigInt(fees.in_fwd_fee + fees.gas_fee + fees.fwd_fee)).toBe(receiptOf(transaction).fees);
    });

    test('of concurrent copies and rivals, one takes effect', async () => {
        const before = await seqno();
        const [a, b] = ['a', 'b'].map((name) => wallet.payment(before, testAddress(name)).boc);
        const replies = await Promise.all([a, a, b, b].map(send));
        const outcomes = replies.map(({ error }) => /duplicate message|exitcode=33/.exec(error)?.[0] ?? error ?? 'ok');
        expect(outcomes.sort()).toEqual(['duplicate message', 'exitcode=33', 'exitcode=33', 'ok']);
        expect(await seqno()).toBe(before + 1);
    });

    test('a repeat takes no effect even where the contract would accept it', async () => {
        const to = await contractOf('f800'); // ACCEPT
        const boc = toBase64(messageCell(external({ to })));
        expect([(await send(boc)).status, (await send(boc)).status]).toEqual([200, 500]);
        expect(await history(to)).toHaveLength(1);
    });

    test.each([
        [
            /accepted: cannot run .*:\nexitcode=36, steps=\d+, gas_used=0\nVM Log \(truncated\):\n\.\.\..*exit code 36\n$/s,
            async () => wallet.payment(await seqno(), PAYEE, 1000).boc,
        ],
        [/Failed to unpack account state/, () => testWallet('penniless').payment(0, PAYEE).boc],
        [/before smart-contract execution/, () => toBase64(messageCell(external({ to: PAYEE })))],
        [/ext_in_msg_info/, () => toBase64(messageCell(internal({ from: NOBODY, to: PAYEE, value: 1n })))],
        [/ext_in_msg_info/, () => toBase64(CELL)],
        [/not a \(Message Any\)/, () => toBase64(beginCell().storeUint(0b10, 2).endCell())],
        [/cannot deserialize/, () => 'AAAA'],
        [/too large/, () => '/'.repeat(90_000)],
    ])('a refusal makes no block: %s', async (reason, boc) => {
        const before = await client.getMasterchainInfo();
        expect(await send(await boc())).toEqual({
            status: 500,
            ok: false,
            code: 500,
            error: expect.stringMatching(reason),
        });
        expect(await client.getMasterchainInfo()).toEqual(before);
    });

    test('concurrent grants each see their own balance, in a block of their own', async () => {
        const address = testAddress('granted');
        const { latestSeqno } = await client.getMasterchainInfo();
        const balances = await Promise.all([1, 2, 4].map((ton) => net.faucet(address, toNano(ton))));
        expect(balances.map((balance) => Math.round(Number(balance) / 1e9))).toEqual([1, 3, 7]);
        expect((await client.getMasterchainInfo()).latestSeqno).toBe(latestSeqno + 3);
    });
});

describe('bad requests', () => {
    const address = String(PAYEE);

    test.each([
        [422, /Unknown method/, 'constructor', {}],
        [416, /Incorrect address/, 'getAddressBalance', { address: 'EQ' }],
        [422, /address: is missing/, 'getAddressBalance', {}],
        [422, /only the latest state/, 'getAddressBalance', { address, seqno: 1 }],
        [422, /limit/, 'getTransactions', { address, limit: 0 }],
        [422, /to_lt: must be an integer/, 'getTransactions', { address, to_lt: 1.5 }],
        [422, /stack\[0\]/, 'runGetMethod', { address, method: 'a', stack: [['tvm.Builder', '']] }],
        [422, /257 bits/, 'runGetMethod', { address, method: 'a', stack: [['num', String(2n ** 256n)]] }],
        [422, /config_id: must be an integer/, 'getConfigParam', {}],
        [422, /only the latest state/, 'getConfigAll', { seqno: 1 }],
        [422, /libraries: must be a list/, 'getLibraries', { libraries: '0'.repeat(64) }],
        [422, /libraries\[0\]: must be 32 bytes/, 'getLibraries', { libraries: ['00'] }],
        [422, /amount/, 'localnetFaucet', { address, amount: '-1' }],
    ])('%d %s', async (status, error, method, params) => {
        expect(await call(net, method, params)).toMatchObject({ status, error: expect.stringMatching(error) });
    });

    test.each([
        [403, { headers: { origin: 'http://localhost:3000' } }],
        [413, { headers: { 'content-length': 1024 * 1024 + 1 } }],
        [405, { method: 'OPTIONS' }],
        [404, { path: '/' }],
        [422, {}],
    ])('%d for %j', async (status, options) => {
        const answer = new Promise((resolve, reject) => {
            request(net.url, { method: 'POST', ...options }, (response) => resolve(response.resume().statusCode))
                .on('error', reject)
                .end();
        });
        expect(await answer).toBe(status);
    });
});

test('the config contract still takes messages after it is published again', async () => {
    await net.faucet(CONFIG_CONTRACT, 1n);
    await publishConfig(net.blockchain);
    expect(await net.faucet(CONFIG_CONTRACT, 1n)).toBe(2n);
});

test('the clock follows real time, and waits when that goes back', async () => {
    const start = Date.now();
    const clock = jest.spyOn(Date, 'now').mockReturnValue(start + 5000);
    await net.faucet(NOBODY, 1n);
    clock.mockReturnValue(start - 3_600_000);
    await net.faucet(NOBODY, 1n);
    const time = Math.floor(start / 1000) + 5;
    expect((await history(NOBODY)).map(({ now }) => now)).toEqual([time, time]);
});

test('a given chain keeps its clock, and is followed through direct use and snapshots', async () => {
    const blockchain = await createChain();
    const pay = () => blockchain.sendMessage(internal({ from: NOBODY, to: PAYEE, value: toNano(1), bounce: false }));
    await pay();
    await expect(startLocalnet({ blockchain, stateFile: 'unused' })).rejects.toThrow(/given blockchain/);
    const served = await startLocalnet({ port: 0, blockchain });
    const times = async () => (await clientOf(served).getTransactions(PAYEE, { limit: 9 })).map(({ now }) => now);
    try {
        expect(served.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/jsonRPC$/);
        const snapshot = blockchain.snapshot();
        await pay();
        await blockchain.getTransactions(PAYEE);
        expect(await times()).toEqual([START_TIME, START_TIME]);
        await blockchain.loadFrom(snapshot);
        blockchain.now = START_TIME + 1;
        await pay();
        expect(await times()).toEqual([START_TIME + 1, START_TIME]);
    } finally {
        await served.close();
    }
    await expect(served.faucet(PAYEE, 1n)).rejects.toThrow(/closed/);
});

test('an account that does not exist has the number 0 for a balance, where others have text', async () => {
    const balanceOf = async (address) =>
        (await call(net, 'getAddressInformation', { address: String(address) })).result.balance;
    expect([await balanceOf(testAddress('unused')), await balanceOf(wallet.address)]).toEqual([
        0,
        expect.stringMatching(/^\d+$/),
    ]);
});

test('a failed getter leaves the argument of its exception, and a cell comes with its tree', () => {
    const cell = beginCell().storeUint(5, 9).storeRef(Cell.EMPTY).endCell();
    const empty = { data: { b64: '', len: 0 }, refs: [], special: false };
    expect(
        formatStack([...stackAfterFailure(11, 0x1b39c), ...stackAfterFailure(2, 7), { type: 'cell', cell }]),
    ).toEqual([
        ['num', '0x1b39c'],
        ['num', '0x0'],
        ['cell', { bytes: toBase64(cell), object: { data: { b64: 'AoA=', len: 9 }, refs: [empty], special: false } }],
    ]);
});
