// Dictionaries, records and storage written directly, in shapes that the wrappers would not build.
import { type Address, beginCell, BitString, type Builder, type Cell } from '@ton/core';
import { Limit, verifierId } from '../../../src';
import { textCell } from '../../support/raw-cells';

export interface Member {
    name: string;
    admin: Address;
    /** VerifierSettings. */
    settings: Cell;
    /** For an id that no name is known to have. */
    id?: bigint;
}

interface Entry {
    key: bigint;
    store: (leaf: Builder) => void;
}

type LabelStyle = 'shortest' | 'longest';

const bitLength = (value: bigint) => (value === 0n ? 0 : value.toString(2).length);
const lowBits = (value: bigint, count: number) => BigInt.asUintN(count, value);

/** TVM writes the shortest of a label's three forms, and reads them all. */
function beginNode(label: bigint, length: number, keyBits: number, style: LabelStyle): Builder {
    const lengthBits = bitLength(BigInt(keyBits));
    const ones = lowBits(-1n, length);
    const forms: [value: bigint, bits: number][][] = [
        [
            [ones << 1n, length + 2],
            [label, length],
        ],
        [
            [0b10n, 2],
            [BigInt(length), lengthBits],
            [label, length],
        ],
    ];
    if (label === 0n || label === ones) {
        forms.push([
            [0b110n | (label & 1n), 3],
            [BigInt(length), lengthBits],
        ]);
    }
    const size = (form: [bigint, number][]) => form.reduce((sum, [, bits]) => sum + bits, 0);
    const sign = style === 'longest' ? 1 : -1;
    const chosen = forms.reduce((best, form) => (sign * (size(form) - size(best)) > 0 ? form : best));
    return chosen.reduce((node, [value, bits]) => storeWide(node, value, bits), beginCell());
}

/** `storeUint` goes a bit at a time, which for ten thousand keys takes seconds. */
function storeWide(node: Builder, value: bigint, bits: number): Builder {
    const bytes = Buffer.from((value << BigInt(-bits & 7)).toString(16).padStart(2 * Math.ceil(bits / 8), '0'), 'hex');
    return node.storeBits(new BitString(bytes, 0, bits));
}

function dictionary(entries: Entry[], keyBits: number, style: LabelStyle): Cell {
    const [first] = entries as [Entry];
    const differing = entries.reduce((bits, { key }) => bits | (key ^ first.key), 0n);
    const bitsBelow = bitLength(differing);
    const node = beginNode(lowBits(first.key, keyBits) >> BigInt(bitsBelow), keyBits - bitsBelow, keyBits, style);
    if (bitsBelow === 0) {
        return node.store(first.store).endCell();
    }
    for (const side of [0n, 1n]) {
        const half = entries.filter(({ key }) => ((key >> BigInt(bitsBelow - 1)) & 1n) === side);
        node.storeRef(dictionary(half, bitsBelow - 1, style));
    }
    return node.endCell();
}

/** The longest URL and labels. `serial` sets the URL and the addresses apart, so that no cell is shared. */
export function largestSettings(name: string, serial: number, threshold: number, keys: bigint[]): Cell {
    const entries = keys.map((key, index): Entry => ({
        key,
        store: (leaf) => leaf.storeUint(serial * 256 + index, 32),
    }));
    return beginCell()
        .storeUint(threshold, 8)
        .storeMaybeRef(dictionary(entries, 256, 'longest'))
        .storeRef(textCell(name))
        .storeRef(textCell(String(serial).padStart(Limit.urlBytes, 'u')))
        .endCell();
}

/** The storage of a registry in which these have registered. */
export function storageOf(members: Member[], stake: bigint): Cell {
    const records = members.map(({ name, admin, settings, id = verifierId(name) }): Entry => {
        const adminCell = beginCell().storeAddress(admin).endCell();
        return {
            key: id,
            store: (leaf) => leaf.storeAddress(admin).storeSlice(settings.asSlice()).storeRef(adminCell),
        };
    });
    const storage = beginCell();
    for (const index of [0n, 1n, 2n, 3n]) {
        const shard = records.filter(({ key }) => key >> 254n === index);
        storage.storeMaybeRef(shard.length > 0 ? dictionary(shard, 254, 'shortest') : null);
    }
    return storage.storeUint(members.length, 8).storeCoins(stake).storeUint(0, 64).endCell();
}
