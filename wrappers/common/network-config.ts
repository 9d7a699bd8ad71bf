// The network's parameters. Any of them can gain a field or a new form at a vote, so each is read for what it began with.
import { beginCell, type BitString, type Cell, Dictionary, type Slice } from '@ton/core';
import { parseCell, skipRest } from './cells';
import { checkCell } from './checks';
import { type DictionaryEntry, loadEntries } from './dictionary';

export const Param = {
    version: 8,
    rent: 18,
    masterchainGas: 20,
    basechainGas: 21,
    masterchainForwarding: 24,
    basechainForwarding: 25,
    sizeLimits: 43,
};

/** A parameter as TVM 12 knows it. `isGuessed` if its tag was a new one, which is taken to keep the old fields first. */
export interface KnownForm {
    cell: Cell;
    isGuessed: boolean;
}

/** Each tag that TVM 12 knows, with the bits that follow it. The newest is first. */
type Forms = [newest: [tag: number, bits: number], ...older: [tag: number, bits: number][]];

/** The networks have some dozens of parameters, and a few periods of rent. */
const MAX_TABLE_ENTRIES = 1024;

// gas_flat_pfx#d1 flat_gas_limit:uint64 flat_gas_price:uint64 other:GasLimitsPrices
const FLAT_GAS: Forms = [[0xd1, 2 * 64]];
// gas_prices_ext#de gas_price:uint64, then six limits | gas_prices#dd gas_price:uint64, then five
const GAS: Forms = [
    [0xde, 7 * 64],
    [0xdd, 6 * 64],
];
// msg_forward_prices#ea lump_price:uint64 bit_price:uint64 cell_price:uint64 ihr_price_factor:uint32, two fractions
const FORWARDING: Forms = [[0xea, 3 * 64 + 32 + 2 * 16]];
// _#cc utime_since:uint32 bit_price_ps:uint64 cell_price_ps:uint64 mc_bit_price_ps:uint64 mc_cell_price_ps:uint64
const RENT_PERIOD: Forms = [[0xcc, 32 + 4 * 64]];
// size_limits_config_v2#02 | size_limits_config#01
const SIZE_LIMITS: Forms = [
    [0x02, 360],
    [0x01, 160],
];
// capabilities#c4 version:uint32 capabilities:uint64
const VERSION: Forms = [[0xc4, 32 + 64]];

/** The parameters of a configuration dictionary, by number. */
export function loadParams(config: Cell): Map<number, Cell> {
    return parseCell(
        'network config',
        checkCell('config', config),
        (slice) => new Map(loadTable(slice).map(({ key, value }) => [Number(BigInt.asIntN(32, key)), value.loadRef()])),
    );
}

export function buildConfig(params: Map<number, Cell>): Cell {
    const table = Dictionary.empty(Dictionary.Keys.Int(32), Dictionary.Values.Cell());
    params.forEach((value, id) => table.set(id, value));
    return beginCell().storeDictDirect(table).endCell();
}

/** Cuts one of the parameters in `Param` down to the fields that TVM 12 knows. */
export function knownForm(params: Map<number, Cell>, id: number): KnownForm {
    let isGuessed = false;

    function take(slice: Slice, forms: Forms): BitString {
        const found = slice.loadUint(8);
        const [tag, bits] = forms.find(([known]) => known === found) ?? forms[0];
        if (tag !== found && slice.remainingBits < bits) {
            throw new Error(`the tag 0x${found.toString(16)} is unknown`);
        }
        isGuessed ||= tag !== found;
        return beginCell().storeUint(tag, 8).storeBits(slice.loadBits(bits)).endCell().bits;
    }

    const cell = parseCell(`config parameter ${id}`, params.get(id) ?? beginCell().endCell(), (slice) => {
        if (!params.has(id)) {
            throw new Error('it is missing');
        }
        const known = beginCell();
        if (id === Param.rent) {
            const periods = Dictionary.empty(Dictionary.Keys.BigUint(32), Dictionary.Values.BitString(8 + 288));
            loadTable(slice).forEach(({ key, value }) => periods.set(key, take(value, RENT_PERIOD)));
            known.storeDictDirect(periods);
        } else {
            partsOf(id, slice).forEach((forms) => known.storeBits(take(slice, forms)));
        }
        skipRest(slice);
        return known.endCell();
    });
    return { cell, isGuessed };
}

function partsOf(id: number, slice: Slice): Forms[] {
    switch (id) {
        case Param.version:
            return [VERSION];
        case Param.sizeLimits:
            return [SIZE_LIMITS];
        case Param.masterchainGas:
        case Param.basechainGas:
            return hasFlatPart(slice) ? [FLAT_GAS, GAS] : [GAS];
        default:
            return [FORWARDING];
    }
}

/** Under a new tag, a flat part shows by the known tag that follows it. */
function hasFlatPart(slice: Slice): boolean {
    const isGasTag = (at: number) =>
        slice.remainingBits >= at + 8 && GAS.some(([tag]) => tag === slice.clone().skip(at).loadUint(8));
    const [[flatTag, flatBits]] = FLAT_GAS;
    return slice.preloadUint(8) === flatTag || (!isGasTag(0) && isGasTag(8 + flatBits));
}

/** Reads the rest of a slice as a `Hashmap 32`. */
export function loadTable(slice: Slice): DictionaryEntry[] {
    const asHashmapE = beginCell().storeMaybeRef(slice.asCell()).asSlice();
    skipRest(slice);
    return loadEntries(asHashmapE, 32, MAX_TABLE_ENTRIES);
}
