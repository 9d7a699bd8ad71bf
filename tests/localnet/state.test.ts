import { toNano } from '@ton/core';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LocalNode } from '../../src/localnet/node';
import { Journal } from '../../src/localnet/state/journal';
import { startLocalnet } from '../../src/testing';
import { messageCell, toBase64 } from '../../wrappers/common/cells';
import { testAddress } from '../support/keys';
import { call, clientOf, testWallet } from './helpers';

const wallet = testWallet('payer');
const PAYEE = testAddress('payee');
let folder: string;
let file: string;

beforeEach(() => {
    folder = fs.mkdtempSync(join(tmpdir(), 'localnet-'));
    file = join(folder, 'local.chain');
});
afterEach(() => {
    jest.restoreAllMocks();
    fs.rmSync(folder, { recursive: true });
});

/** Opens the journal, appends, and gives what it held before. */
function reopen(...records: object[]) {
    const found = [];
    const journal = Journal.open(file, (record) => found.push(record));
    records.forEach((record) => journal.append(record));
    journal.close();
    return found;
}

describe('the journal', () => {
    test('cut at any byte of its last line, it has the earlier ones and takes more', () => {
        reopen({ a: 1 });
        const { size } = fs.statSync(file);
        reopen({ b: 2 });
        const whole = fs.readFileSync(file);
        for (let length = size; length < whole.length; length++) {
            fs.writeFileSync(file, whole.subarray(0, length));
            expect(reopen()).toEqual([{ a: 1 }]);
        }
        reopen({});
        expect(reopen()).toEqual([{ a: 1 }, {}]);
    });

    test('it may be larger than an input file', () => {
        const records = ['a', 'b'].map((letter) => ({ text: letter.repeat(1_200_000) }));
        reopen(...records);
        expect(reopen()).toEqual(records);
    });

    test.each([
        [/damaged on line 2/, (text) => text.replace('{"a":1}', '{"a":2}')],
        [/damaged on line 2/, (text) => text.replace(/\n.*/, '')],
        [/damaged on line 3/, (text) => text.replace('{"b":2}', '{"b":3}')],
        [/damaged on line 3/, (text) => `${text.trimEnd()}x`],
        [/damaged on line 4/, (text) => `${text}a note`],
        [/is 2, from a newer release/, (text) => text.replace('"version":1', '"version":2')],
        [/not the state of a local network/, () => '{"version":1}\n'],
        [/not the state of a local network/, () => ''],
    ])('a file is refused and left alone: %s (%#)', async (reason, spoil) => {
        reopen({ a: 1 }, { b: 2 });
        const spoilt = spoil(fs.readFileSync(file, 'utf8'));
        fs.writeFileSync(file, spoilt);
        expect(() => reopen({})).toThrow(reason);
        expect(fs.readFileSync(file, 'utf8')).toBe(spoilt);
        expect(fs.readdirSync(folder)).toEqual(['local.chain']);
    });

    test('a folder, or a file in no folder, is refused', () => {
        expect(() => Journal.open(folder, () => {})).toThrow(/not a regular file/);
        expect(() => Journal.open(join(file, 'x'), () => {})).toThrow(/no such file or folder/);
    });

    test('it has one user at a time, by whatever name', () => {
        const journal = Journal.open(file, () => {});
        fs.symlinkSync(file, join(folder, 'alias'));
        expect(() => Journal.open(join(folder, 'alias'), () => {})).toThrow(/in use/);
        journal.close();
        expect(reopen()).toEqual([]);
    });
});

test('a version 1 file opens, carries on, and keeps all that is done to it', async () => {
    fs.copyFileSync('tests/fixtures/localnet-v1.chain', file);
    const start = () => startLocalnet({ port: 0, stateFile: file, fund: [wallet.address] });
    const view = (net) =>
        Promise.all([
            call(net, 'getMasterchainInfo'),
            ...[wallet.address, PAYEE].flatMap((address) =>
                ['getTransactions', 'getAddressBalance'].map((name) => call(net, name, { address: String(address) })),
            ),
        ]);

    let net = await start();
    let before;
    try {
        const client = clientOf(net);
        expect(await client.getBalance(PAYEE)).toBe(toNano(1));
        // Its funding, which was not repeated, and its payment.
        const [payment, ...earlier] = await client.getTransactions(wallet.address, { limit: 9 });
        expect(earlier).toHaveLength(1);
        expect((await call(net, 'sendBoc', { boc: toBase64(messageCell(payment.inMessage)) })).error).toMatch(
            /duplicate/,
        );
        expect((await call(net, 'sendBoc', { boc: wallet.payment(1, PAYEE).boc })).status).toBe(200);

        // Reading writes nothing, and the same change takes the same room however much came before it.
        const growth = [];
        for (let index = 0; index < 12; index++) {
            const { size } = fs.statSync(file);
            await client.getBalance(testAddress(`read ${index}`));
            expect(fs.statSync(file).size).toBe(size);
            await net.faucet(testAddress(`paid ${index}`), toNano(1));
            growth.push(fs.statSync(file).size - size);
        }
        expect(Math.max(...growth) - Math.min(...growth)).toBeLessThan(16);

        await expect(net.blockchain.loadFrom(net.blockchain.snapshot())).rejects.toThrow(/cannot go back/);
        before = await view(net);
        net.blockchain.now += 1000;
        (await net.blockchain.getContract(testAddress('set directly'))).balance = 5n;
    } finally {
        await net.close();
    }

    const { lt } = net.blockchain;
    net = await start();
    try {
        expect(await view(net)).toEqual(before);
        expect(await clientOf(net).getBalance(testAddress('set directly'))).toBe(5n);
        expect(net.blockchain.lt).toBe(lt);
        expect(net.blockchain.now).toBeGreaterThan(Date.now() / 1000 + 900);

        // What could not be saved is neither acknowledged nor shown.
        jest.spyOn(fs, 'fdatasyncSync').mockImplementationOnce(() => {
            throw Object.assign(new Error(), { code: 'ENOSPC' });
        });
        await expect(net.faucet(PAYEE, 1n)).rejects.toThrow(/disk is full/);
        expect(await call(net, 'getMasterchainInfo')).toMatchObject({
            status: 503,
            error: expect.stringMatching(/restart/),
        });
    } finally {
        await expect(net.close()).rejects.toThrow(/disk is full/);
    }
    expect(fs.readdirSync(folder)).toEqual(['local.chain']);
});

test('a message that never comes to an end is cut short', async () => {
    const next = jest.fn(async () => ({ done: false }));
    const node = new LocalNode({ transactions: [], sendMessageIter: async () => ({ next }) } as never);
    await expect(node.deliver(null)).rejects.toThrow(/over 1000 transactions/);
    expect(next).toHaveBeenCalledTimes(1001);
});
