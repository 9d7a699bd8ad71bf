import { beginCell, toNano } from '@ton/core';
import { receiptOf } from '../../../../src/chain/outcome/receipt';
import { deployTestQuorum, Price } from '../../../../src/testing';
import { priceCode } from '../../../../wrappers/compiled/Price';
import { contractCode } from '../../../support/code';

const NOW = 1_900_000_000;
let quorum, price;

const signed = (value: bigint, time: number) =>
    quorum.sign({ target: price.address, payload: Price.payload({ value, time }) });
const balanceOf = async ({ address }) => (await quorum.blockchain.getContract(address)).balance;

/** The contract's exit code. Either way all of 1 TON but the fees goes back to the sender. */
async function deliver(message, by = quorum) {
    const before = [await balanceOf(price), await balanceOf(by.sender)];
    const { transactions } = await by.forward(message);
    expect(await balanceOf(price)).toBe(before[0]);
    expect(before[1] - (await balanceOf(by.sender))).toBeLessThan(toNano('0.02'));
    return receiptOf(transactions[2]).exitCode;
}

beforeAll(async () => {
    quorum = await deployTestQuorum();
    quorum.blockchain.now = NOW;
    const { blockchain, registry, admin } = quorum;
    price = blockchain.openContract(
        Price.createFromConfig({ registry: registry.address, verifier: 'test', admin: admin.address }),
    );
    await price.sendDeploy(admin.getSender(), toNano(1));
});

test('the package has the code of price.tolk', () => {
    expect(priceCode().hash()).toEqual(contractCode('Price.tolk').hash());
});

test('it keeps the newest price, and a late, repeated or future one is refunded', async () => {
    expect(await quorum.blockchain.openContract(Price.createFromAddress(price.address)).getPrice()).toBeNull();
    const [late, newest] = [signed(1n, NOW - 1), signed(2n ** 128n - 1n, NOW)];
    const codes = [];
    for (const message of [newest, late, newest, signed(3n, NOW), signed(4n, NOW + 61)]) {
        codes.push(await deliver(message));
    }
    expect([codes, await price.getPrice()]).toEqual([[0, 470, 470, 470, 471], { value: 2n ** 128n - 1n, time: NOW }]);
    expect([await deliver(signed(5n, NOW + 60)), await price.getPrice()]).toEqual([0, { value: 5n, time: NOW + 60 }]);
});

test('it takes no other payload, verifier or sender', async () => {
    const other = await deployTestQuorum({ blockchain: quorum.blockchain, name: 'other' });
    const payload = Price.payload({ value: 6n, time: NOW + 61 });
    const longer = beginCell().storeSlice(payload.beginParse()).storeBit(0).endCell();
    expect(await deliver(quorum.sign({ target: price.address, payload: longer }))).toBe(9);
    expect(await deliver(other.sign({ target: price.address, payload }), other)).toBe(462);
    const { transactions } = await quorum.sender.send({ to: price.address, value: toNano(1), body: payload });
    expect(receiptOf(transactions[1]).exitCode).toBe(460);
});
