import { Address, beginCell, Cell, contractAddress, toNano } from '@ton/core';
import { createShardAccount } from '@ton/sandbox';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { buildIncomingMessage, verifierRegistryCode } from '../../../src';
import { connect } from '../../../src/chain/node/connection';
import { walletPayer } from '../../../src/chain/wallet/payer';
import { runWrites } from '../../../src/chain/write/pipeline';
import * as timers from '../../../src/input/sleep';
import { deployRegistry, judgeAtRegistry, topUpRegistry } from '../../../src/registry/operations/funding';
import { saveVerifier } from '../../../src/registry/operations/membership';
import { send, YEAR } from '../../support/chain';
import { contractCode } from '../../support/code';
import { testAddress, testKey, testKeys, testSettings } from '../../support/keys';
import { deployLegacyRegistry } from '../../support/legacy-registry';
import { TEST_WALLET_PHRASE } from '../../support/wallet-phrase';
import { acme, keys, STAKE, useWorld } from '../../support/world';

const world = useWorld();
const { cli, registry } = world;
const newcomer = testSettings('newcomer', 1, testKeys('newcomer', 1));
const reserveAdded = async (before: bigint) => Math.round(Number((await world.balanceOf(registry)) - before) / 1e9);

/** Changes the chain between the emulation and the real message. */
function beforeSending(change: () => unknown) {
    world.proxy.fault = async ({ method }) => void (method === 'sendBoc' && (await change()));
}

/** Lets the first message land, or not, and then has the node refuse all calls, so the run never learns the outcome. */
async function interrupted(landing: boolean, ...args: string[]) {
    world.proxy.fault = ({ method }) =>
        world.proxy.sent().length === 0 || (landing && method === 'sendBoc') ? undefined : 403;
    const run = await cli(...args);
    world.proxy.fault = () => undefined;
    expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('The outcome is not known yet') });
    return run;
}

async function putContract(address: Address, code: Cell, data = Cell.EMPTY) {
    await world.chain.setShardAccount(address, createShardAccount({ address, code, data, balance: toNano(200) }));
}

describe('a write', () => {
    test('costs what the dry run said, which sent nothing, and what the wallet lost', async () => {
        const file = world.verifierFile(newcomer);
        const before = await world.balanceOf(world.wallet.address);
        const dry = await cli('register', file, '--dry-run', '--json');
        expect(dry.json).toMatchObject({ status: 'delivered', paid: 'never', transactions: [] });
        expect(world.proxy.sent()).toEqual([]);

        const { json, code } = await cli('register', file, '--json');
        expect([code, json.paid, json.transactions.length]).toEqual([0, 'now', 3]);
        expect(json.cost).toEqual(dry.json.cost);
        expect(before - (await world.balanceOf(world.wallet.address))).toBe(STAKE + BigInt(json.cost.fees));
        expect(world.unfinished()).toEqual([]);
    });

    test('attaches enough for 100 keys at tripled prices', async () => {
        const file = world.verifierFile(testSettings('n'.repeat(32), 67, testKeys('large', 100)));
        expect((await cli('register', file, '--dry-run', '--json')).json.status).toBe('delivered');
    });

    test('is not sent by a wallet that cannot pay, even just its own fees', async () => {
        const wallet = await world.chain.getContract(world.wallet.address);
        wallet.balance = toNano(5);
        expect((await cli('top-up', '6')).stderr).toMatch(/holds 5 TON, and needs 6 TON/);
        expect(await cli('top-up', '4.999999')).toMatchObject({
            code: 1,
            stdout: expect.stringMatching(/does not cover/),
        });
        expect(world.proxy.sent()).toEqual([]);
    });

    test('on mainnet needs --yes when there is no terminal, and a stake in range', async () => {
        const { isTTY } = process.stdin;
        process.stdin.isTTY = false;
        const refused = await cli('top-up', '1', '--network', 'mainnet').finally(() => (process.stdin.isTTY = isTTY));
        expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('--yes: is needed on mainnet') });
        expect((await cli('deploy', '--stake', '999', '--network', 'mainnet', '--yes')).stderr).toMatch(
            /1000 to 10000/,
        );
        expect([world.proxy.sent(), world.unfinished()]).toEqual([[], []]);
        expect((await cli('top-up', '1', '--network', 'mainnet', '--yes')).stdout).toMatch(/^Delivered/);
    });

    test.each([
        [['top-up', '1,000'], /amount: has a comma/],
        [['top-up', '0'], /amount: must be above 0/],
        [['top-up', '1', '--timeout', 'soon'], /--timeout: must be a time/],
        [['deploy', '--salt', '-1'], /--salt: must be a whole number/],
        [['status', '--registry', ''], /--registry: is needed/],
        [['remove', 'nobody'], /"nobody" is not registered/],
        [['remove', 'acme', '--from', testAddress('stranger').toString()], /not the sender \(exit code 401\)/],
        [['top-up', '1', '--registry', testAddress('nothing').toString()], /No active contract/],
    ])('%j is refused', async (args, message) => {
        expect(await cli(...args)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
        expect(world.proxy.sent()).toEqual([]);
    });

    test('with no payer names both ways to pay', async () => {
        delete process.env.WALLET_MNEMONIC;
        expect((await cli('top-up', '1')).stderr).toMatch(/WALLET_MNEMONIC: is not set.*--from/);
    });
});

describe('register and update', () => {
    test('point at each other', async () => {
        expect((await cli('register', world.verifierFile(acme))).stderr).toMatch(/already registered.*`update`/);
        expect((await cli('update', world.verifierFile(newcomer))).stderr).toMatch(/not registered.*`register`/);
    });

    test('update shows each change, and sends nothing for keys in another order', async () => {
        const same = await cli(
            'update',
            world.verifierFile({ ...acme, backends: acme.backends.toReversed() }),
            '--json',
        );
        expect([same.code, same.json.status, world.proxy.sent()]).toEqual([0, 'unchanged', []]);

        const [first, second, third] = acme.backends;
        const added = { publicKey: testKey('added').publicKey, ip: '192.0.2.9' };
        const settings = { ...acme, url: '', threshold: 1, backends: [first, { ...second, ip: '192.0.2.2' }, added] };
        const { stderr } = await cli('update', world.verifierFile(settings));
        expect(stderr.match(/^ {2}[-+~] .*/gm)).toEqual([
            '  ~ url: "https://example.org" -> ""',
            '  ~ threshold: 2 -> 1',
            `  - key ${third.publicKey.toString('hex')} at 203.0.113.3`,
            `  ~ key ${second.publicKey.toString('hex')}: 203.0.113.2 -> 192.0.2.2`,
            `  + key ${added.publicKey.toString('hex')} at 192.0.2.9`,
        ]);
        expect((await cli('show', 'acme', '--json')).json).toMatchObject({ url: '', threshold: 1 });
    });

    test('a name taken between the emulation and the payment is reported as refused', async () => {
        beforeSending(() => world.register(testAddress('rival'), newcomer));
        const { code, json } = await cli('register', world.verifierFile(newcomer), '--json');
        expect([code, json.status, json.exitCode, json.paid]).toEqual([1, 'refused', 401, 'now']);
        expect(BigInt(json.cost.returned)).toBeGreaterThan(STAKE);
        expect(world.unfinished()).toEqual([]);
    });

    test('the released code, deployed with a record in it, gets a stake only by the override', async () => {
        const { state } = (await world.chain.getContract(registry)).accountState as never;
        const address = contractAddress(0, state);
        await putContract(address, verifierRegistryCode(), state['data']);
        process.env.VERIFIER_REGISTRY = address.toString();
        expect((await cli('status', '--json')).json).toMatchObject({
            known: false,
            releasedCode: true,
            releasedAddress: false,
        });
        const file = world.verifierFile(newcomer);
        expect((await cli('register', file)).stderr).toMatch(/did not start empty.*--allow-unknown-code/);
        expect(world.proxy.sent()).toEqual([]);
        expect((await cli('register', file, '--allow-unknown-code')).stdout).toMatch(
            /^Delivered: "newcomer" is registered/,
        );
    });

    test('other code is refused too, and its stake must be given', async () => {
        process.env.VERIFIER_REGISTRY = (await deployLegacyRegistry(world.chain, [])).toString();
        expect((await cli('status', '--json')).json).toMatchObject({ known: false, releasedCode: false, funds: null });
        const file = world.verifierFile(newcomer);
        expect((await cli('register', file)).stderr).toMatch(/code that is not this release's/);
        expect((await cli('register', file, '--allow-unknown-code')).stderr).toMatch(/--stake: is needed/);
    });
});

describe('status and list', () => {
    test('foretell the rent that the chain then takes, and a shortfall, of which register warns', async () => {
        const { known, funds } = (await cli('status', '--json')).json;
        expect([known, funds.staked, funds.shortfall]).toEqual([true, String(STAKE), '0']);
        world.chain.now += Math.round((funds.yearsLeft + 10) * YEAR);
        const late = (await cli('status', '--json')).json.funds;
        expect(late).toMatchObject({ reserve: '0', yearsLeft: 0 });
        const { stderr } = await cli('register', world.verifierFile(newcomer), '--dry-run');
        expect(stderr).toMatch(/Warning: the registry is [\d.]+ TON short/);

        const { rent } = await send(world.chain, { from: testAddress('anyone'), to: registry, body: Cell.EMPTY });
        expect((Number(funds.reserve) + Number(late.shortfall)) / Number(rent)).toBeCloseTo(1, 2);
        expect(Number(late.shortfall) / Number(funds.rentPerYear)).toBeCloseTo(10, 0);
    });

    test("keep a verifier's text from steering the terminal", async () => {
        const settings = { ...newcomer, name: '\x1b[2Jevil\n' };
        await world.register(testAddress('evil'), settings);
        const lines = (await cli('list')).stdout.trimEnd().split('\n').sort();
        expect(lines).toEqual([
            expect.stringMatching(/^\\u001b\[2Jevil\\u000a +1 of 1/),
            expect.stringMatching(/^acme +2 of 3/),
        ]);
    });
});

describe('send', () => {
    const target = testAddress('target');
    const payload = beginCell().storeUint(401, 16).endCell();
    const acceptAll = beginCell().storeUint(0, 8).endCell(); // NOP

    test('gives the target --value, and passes over a key that is no longer listed', async () => {
        await putContract(target, acceptAll);
        const { json } = await cli(
            'send',
            world.requestFile({ target, signers: [testKey('old'), ...keys] }),
            '--value',
            '3',
            '--json',
        );
        expect(json.status).toBe('delivered');
        expect(Number((await world.balanceOf(target)) - toNano(200)) / 1e9).toBeCloseTo(3.01, 1);
    });

    test('sends nothing if the registry or the target would refuse', async () => {
        await putContract(target, contractCode('RefusingTarget'));
        const { code, json } = await cli('send', world.requestFile({ target, payload }), '--json');
        expect([code, json.status, json.exitCode, json.paid]).toEqual([1, 'refunded', 401, 'never']);
        expect(json.summary).not.toContain('admin');
        expect((await cli('send', world.requestFile({ signers: keys.slice(2) }))).stderr).toMatch(
            /Only 1 of the 2 .* \(exit code 413\)\n$/,
        );
        expect((await cli('send', world.requestFile({ network: 'testnet' }))).stderr).toMatch(/--network: disagrees/);
        expect(world.proxy.sent()).toEqual([]);
    });

    test.each([
        ['refuses', 401, () => putContract(target, contractCode('RefusingTarget'))],
        [
            'is gone',
            -1,
            async () =>
                ((await world.chain.getContract(target)).account = { lastTransactionLt: 0n, lastTransactionHash: 0n }),
        ],
    ])('follows the refund if by then the target %s', async (_, exitCode, change) => {
        await putContract(target, acceptAll);
        beforeSending(change);
        const { code, json } = await cli('send', world.requestFile({ target, payload }), '--value', '3', '--json');
        expect([code, json.status, json.exitCode, json.paid]).toEqual([1, 'refunded', exitCode, 'now']);
        expect(Number(json.cost.returned) / 1e9).toBeCloseTo(3, 1);
    });

    test('a node that fails during the emulation is an error, not a missing target', async () => {
        world.proxy.fault = ({ params }) => (params.address === target.toString() ? 403 : undefined);
        expect((await cli('send', world.requestFile({ target }), '--json')).json.error.name).toBe('NodeError');
    });
});

describe('never paying twice', () => {
    test('one signed message is sent again until it lands, though that reply is lost', async () => {
        const before = await world.balanceOf(registry);
        world.proxy.fault = ({ method }) =>
            method === 'sendBoc' ? [429, 'drop' as const][world.proxy.sent().length - 1] : undefined;
        expect((await cli('top-up', '2')).code).toBe(0);
        const [first, ...others] = world.proxy.sent();
        expect([others, await reserveAdded(before)]).toEqual([[first], 2]);
    });

    test('a rerun reports an attempt that landed, from pages back; the run after that pays anew', async () => {
        const before = await world.balanceOf(registry);
        await interrupted(true, 'top-up', '2');
        for (let count = 0; count < 17; count++) {
            await send(world.chain, { from: testAddress('friend'), to: world.wallet.address });
        }
        world.chain.now += 3600;
        expect((await cli('top-up', '2', '--json')).json).toMatchObject({ status: 'delivered', paid: 'earlier' });
        expect(await reserveAdded(before)).toBe(2);
        expect((await cli('top-up', '2', '--json')).json.paid).toBe('now');
        expect(await reserveAdded(before)).toBe(4);
    });

    test('a rerun of send finds its attempt after the request has expired', async () => {
        const file = world.requestFile();
        await interrupted(true, 'send', file);
        world.chain.now += 3600;
        expect((await cli('send', file, '--json')).json).toMatchObject({ status: 'delivered', paid: 'earlier' });
        expect(world.proxy.sent()).toHaveLength(1);
    });

    test.each([
        ['sends the same message while it is valid', 30, true],
        ['signs a new one once it has expired', 91, false],
    ])('a rerun of an attempt that was lost %s', async (_, seconds, isSame) => {
        const before = await world.balanceOf(registry);
        await interrupted(false, 'top-up', '2');
        world.chain.now += seconds;
        expect((await cli('top-up', '2')).code).toBe(0);
        const [first, second] = world.proxy.sent();
        expect([first === second, await reserveAdded(before)]).toEqual([isSame, 2]);
    });

    test('just after expiry, when the last block may be unseen, a rerun only waits', async () => {
        await interrupted(false, 'top-up', '2');
        world.chain.now += 61;
        expect((await cli('top-up', '2', '--timeout', '1')).stderr).toMatch(/no sign of the wallet's transaction/);
        expect([world.proxy.sent().length, world.unfinished().length]).toEqual([1, 1]);
    });

    test('an earlier success that has been undone is not reported as one', async () => {
        const file = world.verifierFile(newcomer);
        await interrupted(true, 'register', file);
        await cli('remove', 'newcomer');
        expect((await cli('register', file, '--json')).json).toMatchObject({ status: 'delivered', paid: 'now' });
    });

    test('the journal and the errors hold no secret, and a journal that cannot be read stops the write', async () => {
        Object.assign(process.env, { VERIFIER_NETWORK: 'testnet', TONCENTER_API_KEY: 'very-secret' });
        const { stdout, stderr } = await interrupted(false, 'top-up', '2');
        const [file] = world.unfinished();
        const entry = readFileSync(file, 'utf8');
        expect(stderr).toContain('Failed for the key ***');
        expect(stdout + stderr + entry).not.toMatch(new RegExp(`very-secret|${TEST_WALLET_PHRASE.slice(0, 9)}`));
        expect(statSync(file).mode & 0o777).toBe(0o600);

        writeFileSync(file, entry.replace('"version": 1', '"version": 2'));
        expect((await cli('top-up', '2')).stderr).toMatch(/from a newer release/);
        writeFileSync(file, entry.slice(0, 50));
        expect((await cli('top-up', '2')).stderr).toMatch(/is a damaged record/);
        expect(world.proxy.sent()).toHaveLength(1);
    });
});

describe('paying by a link', () => {
    test('waits for the wallet app, shows a rerun the same link, and follows the payment', async () => {
        const app = await world.chain.treasury('app');
        const args = ['register', world.verifierFile(newcomer), '--from', app.address.toString()];
        const linkOf = ({ stderr }) => /^ton:\/\/transfer\/.*/m.exec(stderr)[0];
        const first = await cli(...args, '--timeout', '1');
        expect([first.code, first.stderr]).toEqual([1, expect.stringContaining('█')]);

        const { pathname, searchParams } = new URL(linkOf(first));
        const { address: to, isBounceable: bounce } = Address.parseFriendly(pathname.slice(1));
        const body = Cell.fromBoc(Buffer.from(searchParams.get('bin'), 'base64url'))[0];
        const approve = async () =>
            void (await app.send({ to, bounce, body, value: BigInt(searchParams.get('amount')) }));
        const sleep = jest.spyOn(timers, 'sleep').mockImplementationOnce(approve);
        const second = await cli(...args).finally(() => sleep.mockRestore());
        expect([bounce, linkOf(second), second.code]).toEqual([true, linkOf(first), 0]);
        expect((await world.opened().getVerifier('newcomer')).admin.equals(app.address)).toBe(true);
    });

    test('says when a message fits no QR code', async () => {
        const file = world.verifierFile(testSettings('large', 1, testKeys('large', 60)));
        const { stderr } = await cli('register', file, '--from', world.wallet.address.toString(), '--timeout', '1');
        expect(stderr).toMatch(/too large for a QR code.*\nton:\/\/transfer\//s);
    });
});

describe('the pipeline', () => {
    const session = (more = {}) => ({
        ...connect({ network: 'local', endpoint: world.proxy.url }),
        payer: walletPayer(world.wallet),
        note: () => {},
        confirm: async () => true,
        ...more,
    });

    test('takes a failed action phase for a refusal, though the exit code is 0', async () => {
        const body = buildIncomingMessage({ kind: 'updateVerifier', settings: newcomer });
        const write = {
            id: 'too little',
            prepare: async () => ({ to: registry, value: STAKE + 1n, body }),
            judge: (trace) => judgeAtRegistry(trace, ''),
        };
        const failure = { report: { status: 'refused', exitCode: 37, paid: 'never' } };
        await expect(runWrites(session(), (perform) => perform(write))).rejects.toMatchObject(failure);
    });

    test('lets each write of a dry run see those before it', async () => {
        const deployment = deployRegistry({ stake: 5n }, toNano(1));
        const report = await runWrites(session({ dryRun: true }), async (perform) => {
            await perform(deployment);
            return perform(saveVerifier(deployment.address, newcomer));
        });
        expect([report.status, world.proxy.sent()]).toEqual(['delivered', []]);
    });

    test('resumes a command of several writes, even equal ones, where it stopped', async () => {
        const before = await world.balanceOf(registry);
        const write = topUpRegistry(registry, toNano(1));
        const stopped = runWrites(session(), (perform) => perform(write).then(() => Promise.reject(new Error('stop'))));
        await expect(stopped).rejects.toThrow('stop');
        const paid = await runWrites(session(), async (perform) => [
            (await perform(write)).paid,
            (await perform(write)).paid,
        ]);
        expect([paid, await reserveAdded(before), world.unfinished()]).toEqual([['earlier', 'now'], 2, []]);
    });

    test('lets only one of two simultaneous runs pay', async () => {
        const before = await world.balanceOf(registry);
        const run = () => runWrites(session(), (perform) => perform(topUpRegistry(registry, toNano(1))));
        const ends = await Promise.all([run(), run()].map((each) => each.then(({ paid }) => paid, String)));
        expect([ends.sort(), await reserveAdded(before)]).toEqual([[expect.stringMatching(/Another run/), 'now'], 1]);
    });
});

test("`update` shows a group's terms before it pays, and refuses any but the fingerprint's", async () => {
    const args = [
        'update',
        world.file('{ "name": "acme", "url": "" }'),
        '--group',
        'tests/fixtures/group-v1/group.json',
    ];
    const refused = await world.cli(...args, '--fingerprint', '11'.repeat(32));
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(/3 of 5.*member 5.*Nothing was paid/s) });
    expect(world.proxy.calls).toEqual([]);
    expect((await world.cli(...args, '--dry-run')).stderr).toContain('the fingerprint was not checked');
    expect((await world.cli(...args, '--fingerprint', /Fingerprint: +(\w+)/.exec(refused.stderr)[1])).code).toBe(0);
});

test('an option that is given twice is warned of, unless it repeats or says the same', async () => {
    expect((await world.cli('list', '--network', 'testnet', '--network=local')).stderr).toContain(
        '--network is given twice',
    );
    expect((await world.cli('list', '--network', 'local', '--network', 'local')).stderr).toBe('');
});
