import { Address, beginCell, Cell, contractAddress, Dictionary, DictionaryValue, toNano } from '@ton/core';
import { buildIncomingMessage, verifierId, type VerifierSettings } from '../../../../src';
import { send, YEAR } from '../../../support/chain';
import { testAddress } from '../../../support/keys';
import {
    ADMIN,
    deployRegistry,
    namesInShard,
    RegistryFixture,
    rewindAfterEach,
    STAKE,
} from '../../../support/registry';

const INLINE: DictionaryValue<Cell> = {
    serialize: (cell, builder) => void builder.storeSlice(cell.asSlice()),
    parse: (slice) => slice.asCell(),
};

const SALT = 2n ** 64n - 3n;

let fixture: RegistryFixture;

beforeAll(async () => {
    fixture = await deployRegistry({ salt: SALT });
});
rewindAfterEach(() => fixture);

const adminCell = (admin: Address) => beginCell().storeAddress(admin).endCell();

/** What follows the op, the query id and the verifier's id in the message that sets them. */
const settingsCell = (settings: VerifierSettings) =>
    buildIncomingMessage({ kind: 'updateVerifier', settings })
        .beginParse()
        .skip(32 + 64 + 256)
        .asCell();

const recordCell = (admin: Address, settings: VerifierSettings) =>
    adminCell(admin).asBuilder().storeSlice(settingsCell(settings).asSlice()).storeRef(adminCell(admin)).endCell();

const int = (value: bigint | number) => ({ type: 'int' as const, value: BigInt(value) });

/** A getter's stack, with cells as text. */
async function stackOf(method: string, args: bigint[] = [], address = fixture.address) {
    const { stack } = await fixture.chain.runGetMethod(address, method, args.map(int));
    return stack.map((item) => ('cell' in item ? { type: item.type, cell: item.cell.toString() } : item));
}

const found = (admin: Address, settings: VerifierSettings) => [
    { type: 'slice', cell: adminCell(admin).toString() },
    { type: 'cell', cell: settingsCell(settings).toString() },
    int(-1),
];
const NOT_FOUND = [{ type: 'slice', cell: 'x{}' }, { type: 'cell', cell: 'x{}' }, int(0)];

describe('get_verifier', () => {
    test.each([0, 1, 2, 3])('gives the admin and the settings as they were sent, in shard %d', async (shard) => {
        const [name, neighbour] = namesInShard(shard, 2);
        const admin = testAddress(name, shard % 2 ? -1 : 0);
        expect(await stackOf('get_verifier', [verifierId(name)])).toEqual(NOT_FOUND);
        const { settings } = await fixture.register(name, 2, 3, { from: admin });
        expect(await stackOf('get_verifier', [verifierId(name)])).toEqual(found(admin, settings));
        expect(await stackOf('get_verifier', [verifierId(neighbour)])).toEqual(NOT_FOUND);
    });

    test('does not take an id for another that has the same low 254 bits, not even a negative one', async () => {
        const [name] = namesInShard(0, 1);
        await fixture.register(name);
        for (const topBits of [-4n, -1n, 1n, 2n, 3n]) {
            expect(await stackOf('get_verifier', [verifierId(name) + (topBits << 254n)])).toEqual(NOT_FOUND);
        }
    });

    test('finds the id 0 and not the id -1', async () => {
        // No known name hashes to either end of a shard, so this registry is deployed with its records.
        const { settings } = await fixture.register('acme');
        const ends = [0n, 2n ** 254n - 1n];
        const shard = Dictionary.empty(Dictionary.Keys.BigUint(254), INLINE);
        ends.forEach((id) => shard.set(id, recordCell(ADMIN, settings)));
        const data = beginCell().storeDict(shard).storeUint(0, 3).storeUint(2, 8).storeCoins(STAKE).storeUint(0, 64);
        const init = { code: fixture.registry.init.code, data: data.endCell() };
        const address = contractAddress(0, init);
        await send(fixture.chain, { from: ADMIN, to: address, init });

        for (const id of ends) {
            expect(await stackOf('get_verifier', [id], address)).toEqual(found(ADMIN, settings));
        }
        expect(await stackOf('get_verifier', [-1n], address)).toEqual(NOT_FOUND);
    });
});

describe('get_verifiers and get_verifiers_num', () => {
    // With one record a shard's root is a leaf, and with two it is a fork.
    test.each([1, 2])('give the canonical dictionary for all 16 patterns of shards that hold %d', async (size) => {
        const expected = Dictionary.empty(Dictionary.Keys.BigUint(256), INLINE);
        const patterns = new Set<number>();
        let pattern = 0;
        // A Gray code: each step fills or empties one shard, and the last leaves all four empty again.
        for (const shard of [0, 1, 0, 2, 0, 1, 0, 3, 0, 1, 0, 2, 0, 1, 0, 3]) {
            pattern ^= 1 << shard;
            patterns.add(pattern);
            for (const name of namesInShard(shard, size)) {
                if (pattern & (1 << shard)) {
                    expected.set(verifierId(name), recordCell(ADMIN, (await fixture.register(name)).settings));
                } else {
                    await fixture.remove(name);
                    expected.delete(verifierId(name));
                }
            }
            const list = beginCell().storeDict(expected).endCell();
            expect(await stackOf('get_verifiers')).toEqual([{ type: 'slice', cell: list.toString() }]);
            expect(await stackOf('get_verifiers_num')).toEqual([int(expected.size)]);
        }
        expect(patterns.size).toBe(16);
    });
});

describe('get_registry_info', () => {
    const expectInfo = async (reserve: bigint, count: number) =>
        expect(await stackOf('get_registry_info')).toEqual(
            [STAKE, reserve, count, fixture.chain.now, 100, 100, 32, 127, 900, SALT].map(int),
        );

    test('gives the stake, the balance above the stakes, the count, the time, the limits and the salt', async () => {
        const reserve = await fixture.balance();
        await expectInfo(reserve, 0);
        await fixture.register('acme');
        await fixture.register('other');
        await expectInfo(reserve, 2);
        const topUp = await fixture.sendBody(Cell.EMPTY, { value: toNano(7) });
        await expectInfo(reserve + toNano(7) - topUp.fees, 2);
    });

    test('shows rent as a shortfall once a transaction has paid it', async () => {
        const reserve = toNano('0.01');
        (await fixture.chain.getContract(fixture.address)).balance = reserve;
        await fixture.register('acme');
        fixture.chain.now += 10 * YEAR;
        await expectInfo(reserve, 1);
        const { rent } = (await fixture.register('other')).outcome;
        expect(rent).toBeGreaterThan(reserve);
        await expectInfo(reserve - rent, 2);
    });
});
