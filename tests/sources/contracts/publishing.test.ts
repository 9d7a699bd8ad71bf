import { Address, beginCell, Cell, comment, toNano } from '@ton/core';
import { buildOutgoingMessage, ReceiverExitCode, verifierId } from '../../../src';
import { SourcesExitCode as Code } from '../../../src/sources';
import { forwardingFee, gasFee, parsePrices, rentFee, sizeOf } from '../../../wrappers/common/prices';
import { Outcome, send, START_TIME } from '../../support/chain';
import '../../support/equality';
import { sha256, testAddress } from '../../support/keys';
import { CELL_UNDERFLOW, expectBounced, expectKept, expectRefunded, NOT_ENOUGH_COINS } from '../../support/outcomes';
import { PRICE_LISTS } from '../../support/prices';
import { extended, libraryCell, publishLibrary, shortened } from '../../support/raw-cells';
import { ADMIN, rewindAfterEach, SENDER, STRANGER } from '../../support/registry';
import { loadSchema } from '../../support/tlb';
import { CODE_HASH, deploySources, payloadOf, QUERY_ID, SourcesFixture, URL } from '../support/fixture';

const TWENTY_YEARS = 631_152_000;
/** The bounds of contracts/sources/prices.fc. */
const [REGISTRY, ITEM, GAS] = [{ cells: 21, bits: 8000 }, { cells: 10, bits: 4500 }, 18_000];
const LONGEST_URL = `ipfs://${'x'.repeat(119)}`;
const MASTERCHAIN_PAYER = new Address(-1, sha256('payer'));

let f: SourcesFixture;
beforeAll(async () => void (f = await deploySources()));

const pricesOf = ({ chain }: SourcesFixture) => parsePrices(chain.config, START_TIME);
const rentOf = (size, fixture = f) => rentFee(pricesOf(fixture).basechain, size, TWENTY_YEARS);
const notice = (op: number) => beginCell().storeUint(op, 32).storeUint(QUERY_ID, 64);
const textCell = (version: number, text: string) => beginCell().storeUint(version, 8).storeStringTail(text).endCell();
const withContent = (content: Cell) => new Cell({ bits: payloadOf().bits, refs: [content] });

function verified(fields = {}, fixture = f) {
    return buildOutgoingMessage({ kind: 'verified', description: fixture.describe(fields), admin: ADMIN });
}

/** The last message is `body` to the payer, and has all of the value but the fees and `kept`. */
function expectReturned({ all, value }: Outcome, body: Cell, kept: bigint, payer = SENDER) {
    const hops = all.filter(({ address }) => !address.equals(payer));
    const fees = hops.reduce((sum, hop) => sum + hop.fees, 0n);
    expect(hops.at(-1).out).toMatchObject([{ to: payer, value: value - fees - kept, body, bounce: false }]);
}

const expectPublished = (outcome: Outcome, kept: bigint, payer?: Address) =>
    expectReturned(outcome, notice(0xd53276db).endCell(), kept, payer);

function expectFailed(outcome: Outcome, exitCode: number, payer?: Address) {
    expectReturned(outcome, notice(0x7bf1ffd5).storeInt(exitCode, 32).endCell(), 0n, payer);
}

describe('a publication', () => {
    rewindAfterEach(() => f as never);

    test('fills the item, prepays 20 years of its rent, and returns the rest', async () => {
        const before = await f.balance(f.sources.address);
        expectPublished(await f.publish(), rentOf(ITEM));

        expect([await f.balance(f.item.address), await f.balance(f.sources.address)]).toEqual([rentOf(ITEM), before]);
        expect(await f.item.getRecord()).toEqual({
            verifierId: verifierId('acme'),
            codeHash: CODE_HASH,
            registry: f.sources.address,
            url: URL,
            admin: ADMIN,
            validUntil: START_TIME + 600,
        });
    });

    test('is read through the getters of the live contracts', async () => {
        await f.publish();
        const item = await f.sources.getItemAddress('acme', CODE_HASH);
        const stack = (await f.chain.runGetMethod(item, 'get_source_item_data')).stackReader;
        const found = [stack.readBigNumber(), stack.readBigNumber(), stack.readAddress(), stack.readCell()];

        const hash = BigInt(`0x${CODE_HASH.toString('hex')}`);
        expect([...found, stack.remaining]).toEqual([verifierId('acme'), hash, f.sources.address, textCell(1, URL), 0]);
        expect([item, await f.sources.getVerifierRegistry()]).toEqual([f.item.address, f.address]);
    });

    test('follows the schema in every message and storage', async () => {
        const schema = loadSchema('sources-registry.tlb');
        const [, atRegistry, atItem] = (await f.publish()).all;
        const [, , , refund] = (await f.publish()).all;
        const cells: [string, Cell][] = [
            ['SourcesPayload', payloadOf()],
            ['SourcesMsgBody', atRegistry.out[0].body],
            ['Excesses', atItem.out[0].body],
            ['SourcesMsgBody', refund.out[0].body],
            ['SourcesStorage', await f.storage(f.sources.address)],
            ['EmptyItem', f.itemInit().data],
            ['FilledItem', await f.storage(f.item.address)],
        ];
        expect(cells.map(([type, cell]) => schema.decode(type, cell).kind.split('_')[0])).toEqual(
            cells.map(([type]) => type),
        );
        expect(atRegistry.out).toMatchObject([{ bounce: true, extraFlags: 1n }]);
    });

    test('of another verifier or another hash has an item of its own', async () => {
        const { keys } = await f.register('other', 1, 1, { from: STRANGER });
        const id = verifierId('other');
        const description = f.describe({ verifierId: id, payload: payloadOf({ verifierId: id }) });
        expectPublished(await f.forward(description, keys, { value: toNano(5) }), rentOf(ITEM));
        expectPublished(await f.publish({ payload: payloadOf({ codeHash: sha256('other') }) }), rentOf(ITEM));
        expect(await f.item.getRecord()).toBeNull();
    });

    test('replaces one that expires earlier, and tops both rents up again', async () => {
        await f.publish();
        f.chain.now += TWENTY_YEARS;
        await send(f.chain, { from: STRANGER, to: f.address, value: toNano(9), bounce: false });
        const before = await f.balance(f.item.address);
        const outcome = await f.publish({ payload: payloadOf({ url: 'ipfs://b' }) });

        const [, , atItem] = outcome.all;
        expect(atItem.rent).toBeLessThan(before);
        expectPublished(outcome, atItem.rent);
        expect(await f.item.getRecord()).toMatchObject({ url: 'ipfs://b', validUntil: f.chain.now + 600 });
        expect(await f.balance(f.item.address)).toBe(rentOf(ITEM));
    });

    test("pays an item's debt as well", async () => {
        await f.publish();
        f.chain.now += 1.5 * TWENTY_YEARS;
        await send(f.chain, { from: STRANGER, to: f.address, value: toNano(9), bounce: false });
        await f.publish();
        const { balance, account } = await f.chain.getContract(f.item.address);
        const debt = account.account.storageStats.duePayment;
        expect([debt > 0n, balance]).toEqual([true, rentOf(ITEM) + debt]);
    });

    test.each([
        ['the same message again', 600],
        ['an older message', 599],
    ])('is not undone by %s, which is refunded', async (_, seconds) => {
        await f.publish();
        const url = seconds === 600 ? URL : 'ipfs://older';
        expectFailed(await f.publish({ validUntil: START_TIME + seconds, payload: payloadOf({ url }) }), Code.notNewer);
        expect([(await f.item.getRecord()).url, await f.balance(f.item.address)]).toEqual([URL, rentOf(ITEM)]);
        expectPublished(await f.publish({ validUntil: START_TIME + 601 }), 0n);
    });

    test("is not overwritten by a later holder of the verifier's name, who is refunded", async () => {
        await f.publish();
        await f.remove('acme');
        await f.register('acme', 1, 1, { from: STRANGER });
        const later = { validUntil: START_TIME + 700, payload: payloadOf({ url: 'ipfs://forged' }) };
        expectFailed(await f.publish(later), Code.otherAdmin);
        expect(await f.item.getRecord()).toMatchObject({ url: URL, admin: ADMIN });
    });

    test('fills an item that a stranger has deployed, and leaves its gift there', async () => {
        const gift = await send(f.chain, { from: STRANGER, to: f.item.address, value: toNano(3), init: f.itemInit() });
        expectKept(gift, 0);
        const { stack } = await f.chain.runGetMethod(f.item.address, 'get_source_item_data');
        expect([stack[3], await f.item.getRecord()]).toEqual([{ type: 'cell', cell: textCell(1, '') }, null]);

        expectPublished(await f.publish(), 0n);
        expect(await f.balance(f.item.address)).toBe(gift.balanceChange);
    });

    test('is refunded if the item is frozen', async () => {
        await f.publish();
        const item = await f.chain.getContract(f.item.address);
        const { account } = item;
        account.account.storage.state = { type: 'frozen', stateHash: 1n };
        item.account = account;
        expectFailed(await f.publish({ validUntil: START_TIME + 700 }), -2);
    });

    test.each([
        ['another op', () => comment('hello, world'), Code.unknownOp],
        ['a higher op', () => beginCell().storeUint(1003, 32).endCell(), Code.unknownOp],
        ["a lower verifier's id", () => payloadOf({ verifierId: verifierId('acme') - 1n }), Code.foreignVerifierId],
        ["a higher verifier's id", () => payloadOf({ verifierId: verifierId('acme') + 1n }), Code.foreignVerifierId],
        ['a bit too few', () => shortened(payloadOf()), CELL_UNDERFLOW],
        ['a bit too many', () => extended(payloadOf(), '0'), CELL_UNDERFLOW],
        ['no content', () => new Cell({ bits: payloadOf().bits }), CELL_UNDERFLOW],
        ['a second ref', () => extended(payloadOf(), '', Cell.EMPTY), CELL_UNDERFLOW],
        ...Object.entries({
            'empty content': () => Cell.EMPTY,
            'content of version 2': () => textCell(2, URL),
            'an https URL': () => textCell(1, 'https://example.org/manifest.json'),
            'no content id': () => textCell(1, 'ipfs://'),
            'content that ends inside a byte': () => extended(textCell(1, URL), '1'),
            'content of two cells': () => textCell(1, `${LONGEST_URL}x`),
            'content in a library': () => publishLibrary(f.chain, textCell(1, URL)),
            'content in a missing library': () => libraryCell(Cell.EMPTY),
        }).map(([name, content]) => [name, () => withContent(content()), Code.malformedContent] as const),
    ])('with %s is refused, and the verifier registry refunds it', async (_, build, exitCode) => {
        const [payload, before] = [build(), await f.balance(f.sources.address)];
        expectRefunded(await f.publish({ payload }), f.describe({ payload }), exitCode);
        expect([await f.balance(f.sources.address), await f.item.getRecord()]).toEqual([before, null]);
    });

    test('comes only from the verifier registry, and only as a verified message', async () => {
        expectBounced(await f.deliver(verified(), toNano(5), STRANGER), ReceiverExitCode.notFromRegistry);
        expectBounced(await f.deliver(payloadOf(), toNano(5)), ReceiverExitCode.notAVerifiedMessage);
        const [, { out }] = (await f.publish()).all;
        const forged = new Cell({
            bits: beginCell().storeUint(0xfffffffe, 32).storeUint(0, 41).endCell().bits,
            refs: [out[0].body],
        });
        expectBounced(await f.deliver(forged, toNano(5), f.item.address), ReceiverExitCode.notFromRegistry);
    });

    test('reaches an item only from its registry', async () => {
        const [, { out }] = (await f.publish()).all;
        const message = { from: STRANGER, to: f.item.address, body: out[0].body };
        expectBounced(await send(f.chain, message), Code.notFromSourcesRegistry);
    });

    test.each([
        ['its rent', () => rentOf(ITEM) / 2n],
        ['the change', (gasFees: bigint) => rentOf(ITEM) + gasFees + 1n],
    ])('is undone and bounced by an item that cannot pay for %s, as after a rise in prices', async (_, valueOf) => {
        const start = f.chain.snapshot();
        const [, { out }, atItem] = (await f.publish()).all;
        await f.chain.loadFrom(start);
        const value = valueOf(gasFee(pricesOf(f).basechain, atItem.gas));
        const message = { from: f.sources.address, to: f.item.address, body: out[0].body, init: f.itemInit(), value };
        expectBounced(await send(f.chain, message), 0, NOT_ENOUGH_COINS);
        expect(await f.item.getRecord()).toBeNull();
    });

    test('an empty message is a top-up', async () => {
        expectKept(await f.deliver(Cell.EMPTY, toNano(1), testAddress('donor')), 0);
    });
});

describe.each(PRICE_LISTS)('at the %s prices', (prices) => {
    test.each([SENDER, MASTERCHAIN_PAYER])('the price is enough for the worst case, paid by %s', async (sender) => {
        const poor = await deploySources({ prices, reserve: toNano('0.005') });
        const { basechain, masterchain } = pricesOf(poor);
        const rents = [rentOf(REGISTRY, poor), rentOf(ITEM, poor)];
        const lump = (sender.workChain === 0 ? basechain : masterchain).forwarding.lumpFee;
        const price = rents[0] + rents[1] + gasFee(basechain, GAS) + 2n * forwardingFee(basechain, ITEM) + lump;
        expect(await poor.sources.getPublishPrice(sender)).toBe(price);

        const body = (seconds: number) =>
            verified({ sender, validUntil: START_TIME + seconds, payload: payloadOf({ url: LONGEST_URL }) }, poor);
        expectBounced(await poor.deliver(body(1), price - 1n), Code.belowPrice);
        const before = await poor.balance(poor.sources.address);
        expectPublished(await poor.deliver(body(1), price), rents[0] - before + rents[1], sender);
        const [replaced, refused] = [await poor.deliver(body(2), price), await poor.deliver(body(2), price)];
        expectFailed(refused, Code.notNewer, sender);

        expect(replaced.all[0].gas + replaced.all[1].gas + refused.all[2].gas).toBeLessThanOrEqual(GAS);
        const used = async ({ address }) => (await poor.chain.getContract(address)).account.account.storageStats.used;
        const message = sizeOf(replaced.all[1].transaction.raw.refs[0].refs[0].refs);
        for (const [size, bound] of [
            [await used(poor.sources), REGISTRY],
            [await used(poor.item), ITEM],
            [message, ITEM],
        ]) {
            expect([size.cells <= bound.cells, size.bits <= bound.bits]).toEqual([true, true]);
        }
    });
});

test('a registry that owes rent asks for that too, so that enough is left for the item', async () => {
    const poor = await deploySources({ prices: 'mainnet', reserve: toNano('0.001') });
    poor.chain.now += TWENTY_YEARS / 2;
    const price = await poor.sources.getPublishPrice(SENDER);
    expectBounced(await poor.deliver(verified({}, poor), price), Code.belowPrice);
    const debt = (await poor.chain.getContract(poor.sources.address)).account.account.storageStats.duePayment;

    expect((await poor.deliver(verified({}, poor), price + debt - 1n)).exitCode).toBe(Code.belowPrice);
    const kept = debt + rentOf(REGISTRY, poor) + rentOf(ITEM, poor);
    expectPublished(await poor.deliver(verified({}, poor), price + debt), kept);
});

test("it costs under 0.025 TON in all at mainnet's prices", async () => {
    const { all, value } = await (await deploySources({ prices: 'mainnet' })).publish();
    expect(value - all[2].out[0].value).toBeLessThan(toNano('0.025'));
});
