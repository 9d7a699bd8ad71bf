// The parameters in which mainnet lists keys and accounts. Each has its real form here, and a few made-up entries.
import { beginCell, type Builder, Cell, Dictionary, toNano } from '@ton/core';
import { standInHash } from './stand-in-hash';

const VALIDATORS = 3;
const VALIDATOR_WEIGHT = 2n ** 58n;
const ROUND_SECONDS = 65_536;
/** Fixed, because a configuration that followed the clock would add to the state file at every start. */
const ROUND_START = 1_786_138_376;
const LAST_SECOND = 2 ** 32 - 1;

export function standInParams(): Map<number, Cell> {
    return new Map([
        [32, validatorSet(ROUND_START - ROUND_SECONDS)],
        [34, validatorSet(ROUND_START)],
        [44, suspendedAddresses()],
        [45, precompiledContracts()],
        [71, bridge('ethereum').storeBuffer(standInHash('ethereum')).endCell()],
        [72, bridge('binance').storeBuffer(standInHash('binance')).endCell()],
        [79, jettonBridge()],
        // Negative numbers have no schema. These are laid out like mainnet's, and catch a reader of unsigned keys.
        [-71, bridge('ethereum').endCell()],
        [-90, withEmptyRefs(beginCell().storeUint(1, 8).storeBuffer(standInHash(-90)), 4)],
        [-999, beginCell().storeBuffer(standInHash(-999)).endCell()],
        [-1000, withEmptyRefs(beginCell(), 1)],
    ]);
}

// validators_ext#12 utime_since:uint32 utime_until:uint32 total:(## 16) main:(## 16) total_weight:uint64
//   list:(HashmapE 16 ValidatorDescr)
function validatorSet(since: number): Cell {
    const list = Dictionary.empty(Dictionary.Keys.Uint(16), Dictionary.Values.BitString(8 + 32 + 256 + 64 + 256));
    for (let index = 0; index < VALIDATORS; index++) {
        list.set(index, validator(index).bits);
    }
    return beginCell()
        .storeUint(0x12, 8)
        .storeUint(since, 32)
        .storeUint(since + ROUND_SECONDS, 32)
        .storeUint(VALIDATORS, 16)
        .storeUint(VALIDATORS, 16)
        .storeUint(VALIDATOR_WEIGHT * BigInt(VALIDATORS), 64)
        .storeDict(list)
        .endCell();
}

// validator_addr#73 public_key:(ed25519_pubkey#8e81278a pubkey:bits256) weight:uint64 adnl_addr:bits256
function validator(index: number): Cell {
    return beginCell()
        .storeUint(0x73, 8)
        .storeUint(0x8e81278a, 32)
        .storeBuffer(standInHash('validator', index))
        .storeUint(VALIDATOR_WEIGHT, 64)
        .storeBuffer(standInHash('adnl', index))
        .endCell();
}

// suspended_address_list#00 addresses:(HashmapE 288 Unit) suspended_until:uint32
function suspendedAddresses(): Cell {
    const addresses = Dictionary.empty(Dictionary.Keys.Buffer(36), Dictionary.Values.Uint(0));
    addresses.set(Buffer.concat([Buffer.alloc(4), standInHash('suspended')]), 0);
    return beginCell().storeUint(0, 8).storeDict(addresses).storeUint(LAST_SECOND, 32).endCell();
}

// precompiled_contracts_config#c0 list:(HashmapE 256 PrecompiledSmc)
// precompiled_smc#b0 gas_usage:uint64
function precompiledContracts(): Cell {
    const list = Dictionary.empty(Dictionary.Keys.Buffer(32), Dictionary.Values.BitString(8 + 64));
    list.set(standInHash('precompiled'), beginCell().storeUint(0xb0, 8).storeUint(1000, 64).endCell().bits);
    return beginCell().storeUint(0xc0, 8).storeDict(list).endCell();
}

// How every bridge begins: bridge_address:bits256 oracles_address:bits256 oracles:(HashmapE 256 uint256)
function bridge(name: string): Builder {
    const oracles = Dictionary.empty(Dictionary.Keys.Buffer(32), Dictionary.Values.Buffer(32));
    return beginCell()
        .storeBuffer(standInHash(name, 'bridge'))
        .storeBuffer(standInHash(name, 'oracles'))
        .storeDict(oracles.set(standInHash(name, 'oracle'), standInHash(name, 'oracle key')));
}

// jetton_bridge_params_v1#01 ... state_flags:uint8 prices:^JettonBridgePrices external_chain_address:bits256
function jettonBridge(): Cell {
    const prices = beginCell();
    ['1', '1', '0.008', '0.015', '0.02', '0.01'].forEach((ton) => prices.storeCoins(toNano(ton)));
    return beginCell()
        .storeUint(0x01, 8)
        .storeBuilder(bridge('jettons'))
        .storeUint(0, 8)
        .storeRef(prices)
        .storeBuffer(standInHash('jettons'))
        .endCell();
}

function withEmptyRefs(builder: Builder, count: number): Cell {
    return new Cell({ bits: builder.endCell().bits, refs: Array<Cell>(count).fill(Cell.EMPTY) });
}
