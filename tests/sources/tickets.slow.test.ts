import { Address, toNano } from '@ton/core';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import path from 'node:path';
import { VerifierRegistry } from '../../src';
import { connect } from '../../src/chain/node/connection';
import { OutcomeUnknownError, Payment } from '../../src/chain/payment/payment';
import { walletPayer } from '../../src/chain/wallet/payer';
import { throwawayWallet } from '../../src/chain/wallet/wallet';
import { runWrites } from '../../src/chain/write/pipeline';
import { sleep } from '../../src/input/sleep';
import { startLocalnet } from '../../src/localnet';
import { removeVerifier } from '../../src/registry/operations/membership';
import { rebuild } from '../../src/sources/compile/rebuild';
import { publishSources } from '../../src/sources/operations/publish';
import { cli, failure } from '../support/cli';
import { testAddress, testKeys, testSettings } from '../support/keys';
import { from, pay, PRICE, startOpen } from './support/open';
import { funcBundle, throwing, useStage } from './support/stage';
import { uploadForm } from './support/upload';

jest.setTimeout(120_000);

// Before the stage closes.
afterAll(() => server.close());
const world = useStage();
const store = () => world.stage.publisher.store.folder;
const stored = () => readdirSync(store()).filter((name) => name.startsWith('Qm')).length;
const wallet = () => world.stage.session.payer.address;
const fileOf = (payment: string, network = 'local') => path.join(store(), 'payments', network, `${payment}.json`);
let server;

async function restart(open = {}, service = {}) {
    await server?.close();
    server = undefined;
    server = await startOpen(world.stage, open, service);
}

async function post(route: string, body, headers = from()) {
    const response = await fetch(`${server.url}/api/v1/${route}`, { method: 'POST', headers, body });
    return { http: response.status, ...((await response.json()) as Record<string, string>) };
}

const takeTicket = (hash: string, headers?) => post('take_ticket', JSON.stringify({ code_hash: hash }), headers);

function upload(bundle, hash: string, payment?: string, headers?) {
    const form = uploadForm(bundle, Buffer.from(hash, 'hex'));
    if (payment) {
        form.set('tx_hash', payment);
    }
    return post('verify', form, headers);
}

async function paidFor(bundle, chain = world.stage) {
    const hash = (await rebuild(bundle)).codeHash.toString('hex');
    const ticket = await takeTicket(hash);
    const payment = await pay(chain, Address.parse(ticket.payment_address), ticket.comment, BigInt(ticket.amount_nano));
    return { hash, payment, send: (headers?) => upload(bundle, hash, payment, headers) };
}

const refused = (http: number, error: RegExp) => ({ http, error: expect.stringMatching(error) });
const MATCH = { http: 200, verification_result: 'match' };

beforeAll(() => restart());
afterEach(() => restart());

test('a payment counts once, however often it is sent, and through a restart', async () => {
    const { hash, send } = await paidFor(throwing(1));
    const before = await world.balance();
    const answers = await Promise.all([send(), send()]);
    expect(answers.filter((each) => each.verification_result === 'match')).toHaveLength(1);
    await restart();
    expect(await send()).toMatchObject({ http: 200, verification_result: 'already_verified' });
    expect(Number(before - (await world.balance())) / 1e9).toBeCloseTo(0.016, 2);
    expect(await takeTicket(hash)).toMatchObject({
        status: 'already_verified',
        source_bundle_hash: expect.stringMatching(/^ipfs:/),
        storage_revision: expect.any(String),
    });
});

test('a payment that published a lower grade does not also replace it, after a restart either', async () => {
    const honest = throwing(2);
    const turned = funcBundle({ 'main.fc': `;; \u202e\n${honest.files[0].content}` });
    const { hash, payment } = await paidFor(honest);
    expect(await upload(turned, hash, payment)).toEqual(refused(422, /matches only/));

    const lenient = { ...world.stage, publisher: await world.ownVerifier('lenient') };
    const reopen = async () => {
        await server.close();
        server = await startOpen(lenient, {}, { allowMatchesOnly: true });
    };
    await reopen();
    expect(await upload(turned, hash, payment)).toMatchObject({ ...MATCH, grade: 'matches only' });
    await reopen();
    expect(await upload(honest, hash, payment)).toEqual(refused(409, /^payment_used:/));
    expect(await (await paidFor(honest)).send()).toMatchObject({ ...MATCH, grade: 'verified' });
});

test('nothing but a payment of the price, for that code, is a ticket', async () => {
    const bundle = throwing(3);
    const hash = (await rebuild(bundle)).codeHash.toString('hex');
    const comment = `acton-verify:v1:${hash}`;
    const own = (await world.stage.session.client.account(wallet())).last.hash.toString('hex');
    const cases = [
        [undefined, 402, /needs the tx_hash/],
        ['xyz', 400, /^payment_tx_hash_invalid:/],
        [own, 402, /^payment_invalid:/],
        [await pay(world.stage, wallet(), comment, PRICE - 1n), 402, /^payment_insufficient:/],
        [await pay(world.stage, wallet(), `acton-verify:v1:${'0'.repeat(64)}`), 402, /^payment_code_hash_mismatch:/],
        [await pay(world.stage, testAddress('another'), comment, PRICE, false), 402, /^payment_not_found:/],
    ] as const;
    const before = [await world.balance(), stored()];
    for (const [payment, status, error] of cases) {
        expect(await upload(bundle, hash, payment)).toEqual(refused(status, error));
    }
    expect([await world.balance(), stored()]).toEqual(before);
});

test('a payment outlives wrong sources, dead backends and a restart, and is found under later dust', async () => {
    await restart({}, { collect: (...args) => world.stage.publisher.collect(args[0], { ...args[1], threshold: 4 }) });
    const { hash, payment, send } = await paidFor(throwing(4));
    for (let dust = 0; dust < 40; dust++) {
        await pay(world.stage, wallet(), 'dust', 1_000_000n);
    }
    expect(await upload(throwing(5), hash, payment)).toMatchObject({ verification_result: 'mismatch' });
    expect(await send()).toEqual(refused(502, /^The service could not publish.*still counts$/));
    const files = stored();
    await restart();
    expect([await send(), stored()]).toMatchObject([MATCH, files]);
});

test('files that every backend would refuse are not stored, and leave the payment good', async () => {
    const { hash, payment, send } = await paidFor(throwing(6));
    const before = stored();
    const misleading = funcBundle({ '-A a.fc': throwing(6).files[0].content }, ['-A a.fc']);
    expect([await upload(misleading, hash, payment), stored()]).toEqual([refused(422, /command line/), before]);
    expect(await send()).toMatchObject(MATCH);
});

describe('after a publication whose end was not seen', () => {
    const statusOf = (payment: string) => JSON.parse(readFileSync(fileOf(payment), 'utf8')).status;
    async function loseTheEnd(send) {
        const { make } = Payment.prototype;
        const spy = jest.spyOn(Payment.prototype, 'make').mockImplementationOnce(async function (...args) {
            await make.apply(this, args);
            throw new OutcomeUnknownError('killed');
        });
        expect(await send()).toEqual(refused(502, /still counts/));
        spy.mockRestore();
    }

    test("its payment is the one that is spent, and not a later payer's", async () => {
        const first = await paidFor(throwing(20));
        const second = await paidFor(funcBundle({ 'main.fc': `;; other\n${throwing(20).files[0].content}` }));
        await loseTheEnd(first.send);
        await restart();
        expect(await second.send()).toMatchObject({ verification_result: 'already_verified' });
        expect([first.payment, second.payment].map(statusOf)).toEqual(['spent', 'unspent']);
    });

    test('its payment publishes no better text as well', async () => {
        const lenient = { ...world.stage, publisher: await world.ownVerifier('easy') };
        await server.close();
        server = await startOpen(lenient, {}, { allowMatchesOnly: true });
        const { hash, payment, send } = await paidFor(throwing(21));
        await loseTheEnd(() =>
            upload(funcBundle({ 'main.fc': `;; \u202e\n${throwing(21).files[0].content}` }), hash, payment),
        );
        const before = await world.balance();
        expect([await send(), await world.balance()]).toEqual([refused(409, /^payment_used/), before]);
    });
});

test("no ticket is offered for code that an earlier holder of the verifier's name published", async () => {
    const { session, verifierRegistry, localnet } = world.stage;
    const publisher = await world.ownVerifier('sold');
    const { codeHash } = await rebuild(throwing(22));
    await runWrites(session, async (perform) => {
        await perform(publishSources(publisher, { bundle: throwing(22), codeHash }));
        await perform(removeVerifier(verifierRegistry, 'sold'));
    });
    await localnet.blockchain
        .openContract(VerifierRegistry.createFromAddress(verifierRegistry))
        .sendUpdateVerifier((await localnet.blockchain.treasury('buyer')).getSender(), {
            value: toNano(1001),
            settings: testSettings('sold', 1, testKeys('buyer', 1)),
        });
    await server.close();
    server = await startOpen({ ...world.stage, publisher });
    expect(await takeTicket(codeHash.toString('hex'))).toEqual(refused(409, /earlier holder/));
});

test('an upload that is sent again while the first still runs waits for it', async () => {
    const { send } = await paidFor(throwing(23));
    const answers = await Promise.all([send(from('192.0.2.9')), send(from('192.0.2.9'))]);
    expect(answers.map((each) => each.verification_result).sort()).toEqual(['already_verified', 'match']);
});

test("the form of Acton's source is taken: Tolk with aliases, every file in the command, and no network named", async () => {
    const files = [
        { filename: 'contracts/main.tolk', content: 'import "@lib/code"\nfun onInternalMessage() { throw CODE }' },
        { filename: 'lib/code.tolk', content: 'const CODE = 7' },
    ];
    const importMappings = { '@lib': 'lib', '@unused': '.acton/stdlib' };
    const targets = ['contracts/main.tolk'];
    const { hash, payment } = await paidFor({ compiler: 'tolk', version: '1.4.2', targets, files, importMappings });
    const form = new FormData();
    const sources = files.map(({ filename }, index) => ({
        path: filename,
        is_entrypoint: index === 0,
        include_in_command: true,
        is_stdlib: false,
        has_include_directives: true,
    }));
    Object.entries({
        code_hash: hash,
        tx_hash: payment,
        language: 'tolk',
        compile_params: JSON.stringify({ compiler_version: '1.4.2', import_mappings: importMappings }),
        sources: JSON.stringify(sources),
    }).forEach(([name, value]) => form.append(name, value));
    files.forEach(({ filename, content }) => form.append('files', new Blob([content]), filename));
    expect(await post('verify', form)).toMatchObject({ ...MATCH, code_hash: hash });
});

test('nobody is asked to pay once the space is used, and a payment waits for more', async () => {
    const { hash, send } = await paidFor(throwing(8));
    await restart({ spaceBytes: 4096 });
    const before = stored();
    expect([await takeTicket(hash), await send(), stored()]).toEqual([
        refused(507, /no room/),
        refused(507, /no room/),
        before,
    ]);
    await restart();
    expect(await send()).toMatchObject(MATCH);
});

test('strangers fill their own queue, one place each, and key holders go past it', async () => {
    await restart({}, { apiKey: 'key' });
    const stall = (headers) => {
        const options = { method: 'POST', headers: { ...headers, 'content-length': 9 } };
        const stalled = request(`${server.url}/api/v1/verify`, options).on('error', () => {});
        stalled.write('x');
        return stalled;
    };
    const stalled = [stall(from('192.0.2.1')), stall(from('192.0.2.1'))];
    await sleep(700);
    expect(await post('verify', '', from('192.0.2.1'))).toEqual(refused(429, /^verification_retryable: Other uploads/));
    expect(await post('verify', new Uint8Array(5 << 20))).toEqual(refused(413, /over 4194304/));
    stalled.push(...Array.from({ length: 15 }, () => stall(from())));
    await sleep(200);
    expect(await post('verify', '')).toEqual(refused(503, /^verification_retryable: The queue is full/));
    const hash = (await rebuild(throwing(9))).codeHash.toString('hex');
    expect(await upload(throwing(9), hash, undefined, { 'x-verifier-key': 'key' })).toMatchObject(MATCH);
    expect(await upload(throwing(9), hash, undefined, { 'x-verifier-key': 'no' })).toEqual(refused(401, /not the key/));
    stalled.forEach((each) => each.destroy());
});

describe('on mainnet', () => {
    let testnet, ticketWallet: Address;
    // The stage's backends are for the local network, and signatures name none.
    const service = {
        session: { network: 'mainnet' },
        collect: async (asked, verifier) => ({
            ...(await world.stage.publisher.collect({ ...asked, network: 'local' }, verifier)),
            network: 'mainnet',
        }),
    };
    const open = (dailyBudget: string, wallet = ticketWallet) =>
        restart({ dailyBudget: toNano(dailyBudget), testnet: { ...testnet.session, wallet } }, service);

    beforeAll(async () => {
        const localnet = await startLocalnet({ port: 0 });
        testnet = { localnet, session: connect({ network: 'testnet', endpoint: localnet.url }) };
        ticketWallet = (await localnet.blockchain.treasury('tickets')).address;
    });
    afterAll(() => testnet.localnet.close());

    test('no ticket is taken without a budget', async () => {
        await restart({}, service);
        expect(await takeTicket('0'.repeat(64))).toEqual(refused(403, /takes no tickets/));
    });

    test('tickets are paid on testnet, and cost no more than the budget in a day, through a restart', async () => {
        await open('0.07');
        const tickets = [];
        for (const code of [11, 12, 13]) {
            tickets.push(await paidFor(throwing(code), testnet));
        }
        const before = await world.balance();
        expect([await tickets[0].send(), await tickets[1].send()]).toMatchObject([MATCH, MATCH]);
        await open('0.07');
        const spent = refused(429, /daily budget/);
        expect([await tickets[2].send(), await takeTicket(tickets[2].hash)]).toEqual([spent, spent]);

        const entries = tickets
            .slice(0, 2)
            .map((ticket) => JSON.parse(readFileSync(fileOf(ticket.payment, 'mainnet'), 'utf8')));
        const charged = entries[0].charges[0].amount + entries[1].charges[0].amount;
        expect(charged / Number(before - (await world.balance()))).toBeCloseTo(1, 3);
        entries[0].charges[0].time -= 86_400;
        writeFileSync(fileOf(tickets[0].payment, 'mainnet'), JSON.stringify(entries[0]));
        await open('0.07');
        expect(await tickets[2].send()).toMatchObject(MATCH);
    });

    test('a payment from before the move to mainnet does not count', async () => {
        const { send } = await paidFor(throwing(14));
        await restart({}, { collect: () => Promise.reject(new Error('down')) });
        expect(await send()).toEqual(refused(502, /still counts/));
        await open('1');
        expect(await send()).toEqual(refused(402, /^payment_not_found/));
    });

    test('an empty wallet offers no ticket, and what it could not send takes nothing from the budget', async () => {
        await open('1');
        const { hash, payment, send } = await paidFor(throwing(15), testnet);
        const session = { network: 'mainnet', payer: walletPayer(throwawayWallet()) };
        await restart(
            { dailyBudget: toNano(1), testnet: { ...testnet.session, wallet: ticketWallet } },
            { ...service, session },
        );
        expect([await takeTicket(hash), await send()]).toEqual([
            refused(503, /wallet is empty/),
            refused(502, /still counts/),
        ]);
        expect(JSON.parse(readFileSync(fileOf(payment, 'mainnet'), 'utf8'))).toMatchObject({
            status: 'unspent',
            charges: [],
        });
    });

    test('a wallet from which tickets would bounce is refused at the start', async () => {
        await expect(open('1', testAddress('nobody'))).rejects.toThrow('--ticket-wallet: is not deployed on testnet');
    });
});

test('a price under the cost, a second service and a damaged file are refused at the start', async () => {
    await expect(startOpen(world.stage)).rejects.toThrow('is in use by another service');
    await expect(restart({ price: toNano('0.01') })).rejects.toThrow(/--price: is under the 0\.0\d+ TON/);
    const file = fileOf('0'.repeat(64));
    writeFileSync(file, '{ "version": 1 }');
    await expect(restart()).rejects.toThrow(`${file}: payment.hash: is missing`);
    rmSync(file);
});

test.each([
    [['--ticket-wallet', String(testAddress('a'))], '--daily-budget: is needed'],
    [['--daily-budget', '1'], '--ticket-wallet: is needed'],
    [['--price', '0'], '--price: must be above 0'],
    [['--space', '1GB'], '--space: must be a whole number'],
])('`serve --open %s` is refused', async (flags, problem) => {
    const args = ['sources', 'serve', '--network', 'mainnet', '--endpoint', world.stage.localnet.url, '--port', '0'];
    expect(await cli([...args, '--store', store(), '--open', ...flags])).toMatchObject(failure(problem));
});
