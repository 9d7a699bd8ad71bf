import { beginCell, Cell } from '@ton/core';
import { slimConfig } from '@ton/sandbox/dist/config/slimConfig';
import { MalformedCellError } from '../../../wrappers/common/errors';
import { buildConfig, knownForm, loadParams, Param } from '../../../wrappers/common/network-config';

const PRICES = [
    Param.rent,
    Param.masterchainGas,
    Param.basechainGas,
    Param.masterchainForwarding,
    Param.basechainForwarding,
];
/**
 * The config contract's address, the workchains, block rewards and the system contracts. The emulator stops if it cannot
 * parse them, and no message of ours depends on them.
 */
const LEFT_AS_THE_EMULATORS = [0, 12, 14, 31];

/**
 * A chain's configuration in a form that the emulator can read. What the emulator parses is cut down to the fields that
 * it knows, with the chain's values. Any other parameter is passed on unread, for the contracts that look at it.
 */
export function emulatorConfig(config: Cell): { config: Cell; isOlderThanChain: boolean } {
    const chain = loadParams(config);
    const own = loadParams(Cell.fromBase64(slimConfig));
    const params = new Map(chain);
    LEFT_AS_THE_EMULATORS.forEach((id) => params.set(id, own.get(id) as Cell));
    PRICES.forEach((id) => params.set(id, knownForm(chain, id).cell));

    // Without the parameter, the emulator has the network's default limits.
    const limits = readable(chain, Param.sizeLimits);
    params.delete(Param.sizeLimits);
    if (limits) {
        params.set(Param.sizeLimits, limits);
    }

    const ours = loadVersion(own.get(Param.version) as Cell);
    const stated = readable(chain, Param.version);
    const theirs = stated ? loadVersion(stated) : { ...ours, version: Infinity };
    const shared = beginCell()
        .storeUint(0xc4, 8)
        .storeUint(Math.min(ours.version, theirs.version), 32)
        .storeUint(ours.capabilities & theirs.capabilities, 64);
    params.set(Param.version, shared.endCell());
    return { config: buildConfig(params), isOlderThanChain: ours.version < theirs.version };
}

function readable(params: Map<number, Cell>, id: number): Cell | null {
    try {
        return knownForm(params, id).cell;
    } catch (error) {
        if (error instanceof MalformedCellError) {
            return null;
        }
        throw error;
    }
}

// capabilities#c4 version:uint32 capabilities:uint64
function loadVersion(param: Cell): { version: number; capabilities: bigint } {
    const slice = param.beginParse().skip(8);
    return { version: slice.loadUint(32), capabilities: slice.loadUintBig(64) };
}
