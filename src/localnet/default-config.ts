// Mainnet's configuration as of August 2026, in its real form, so that a client meets here what it will meet there.
import { beginCell, type Cell, Dictionary } from '@ton/core';
import { buildConfig, loadParams } from '../../wrappers/common/network-config';
import { configWithPrices, MAINNET_PRICES } from './config';
import { withLocalId } from './global-id';
import { standInParams } from './stand-in-params';

const GLOBAL_VERSION = 15;
const CAPABILITIES = 0x3ee;
/** When mainnet lowered the basechain's rent. */
const CHEAP_RENT_SINCE = 1_777_500_000;

let built: Cell | undefined;

/** What a local network serves unless it is given another. The sandbox cannot run on it as it is. */
export function defaultConfig(): Cell {
    return (built ??= withLocalId(
        buildConfig(
            new Map([
                ...loadParams(configWithPrices(MAINNET_PRICES)),
                ...standInParams(),
                [8, globalVersion()],
                [18, rentPeriods()],
                [30, consensus()],
                [43, sizeLimits()],
            ]),
        ),
    ));
}

// capabilities#c4 version:uint32 capabilities:uint64
function globalVersion(): Cell {
    return beginCell().storeUint(0xc4, 8).storeUint(GLOBAL_VERSION, 32).storeUint(CAPABILITIES, 64).endCell();
}

// _ (Hashmap 32 StoragePrices), keyed by the time at which each period begins
// _#cc utime_since:uint32 bit_price_ps:uint64 cell_price_ps:uint64 mc_bit_price_ps:uint64 mc_cell_price_ps:uint64
function rentPeriods(): Cell {
    const periods = Dictionary.empty(Dictionary.Keys.Uint(32), Dictionary.Values.BitString(8 + 32 + 4 * 64));
    for (const { since, bit, cell } of [
        { since: 0, bit: 1n, cell: 500n },
        { since: CHEAP_RENT_SINCE, ...MAINNET_PRICES },
    ]) {
        const period = beginCell().storeUint(0xcc, 8).storeUint(since, 32);
        [bit, cell, 1000n, 500_000n].forEach((price) => period.storeUint(price, 64));
        periods.set(since, period.endCell().bits);
    }
    return beginCell().storeDictDirect(periods).endCell();
}

// new_consensus_config_all#10 mc:(Maybe ^NewConsensusConfig) shard:(Maybe ^NewConsensusConfig)
function consensus(): Cell {
    return beginCell().storeUint(0x10, 8).storeMaybeRef(simplex(0)).storeMaybeRef(simplex(1)).endCell();
}

// simplex_config_v2#22 flags:(## 5) protocol_version:(## 2) use_quic:Bool slots_per_leader_window:uint32
//   noncritical_params:(HashmapE 8 uint32)
function simplex(protocolVersion: number): Cell {
    const timings = Dictionary.empty(Dictionary.Keys.Uint(8), Dictionary.Values.Uint(32));
    return beginCell()
        .storeUint(0x22, 8)
        .storeUint(0, 5)
        .storeUint(protocolVersion, 2)
        .storeBit(true)
        .storeUint(4, 32)
        .storeDict(timings.set(0, 400).set(1, 700).set(13, 300))
        .endCell();
}

/** `size_limits_config_v2#02`. Its last field is newer than the sandbox, which therefore refuses it. */
function sizeLimits(): Cell {
    return beginCell()
        .storeUint(0x02, 8)
        .storeUint(2 ** 21, 32) // max_msg_bits
        .storeUint(8192, 32) // max_msg_cells
        .storeUint(200, 32) // max_library_cells
        .storeUint(512, 16) // max_vm_data_depth
        .storeUint(65_535, 32) // max_ext_msg_size
        .storeUint(512, 16) // max_ext_msg_depth
        .storeUint(65_536, 32) // max_acc_state_cells
        .storeUint(2048, 32) // max_mc_acc_state_cells
        .storeUint(256, 32) // max_acc_public_libraries
        .storeUint(256, 32) // defer_out_queue_size_limit
        .storeUint(0, 32) // max_msg_extra_currencies
        .storeUint(8, 8) // max_acc_fixed_prefix_length
        .storeUint(26, 32) // acc_state_cells_for_storage_dict
        .storeMaybeUint(3, 32) // max_transaction_library_loads
        .endCell();
}
