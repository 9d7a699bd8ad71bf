import { beginCell, type Cell } from '@ton/core';
import { buildConfig, loadParams } from '../../wrappers/common/network-config';
import { GLOBAL_ID_PARAM, publicNetworkOf } from '../chain/node/identity';
import { LOCAL_GLOBAL_ID } from '../input/network';

/** A local network that runs on a public one's configuration must not pass for that network. */
export function withLocalId(config: Cell): Cell {
    if (!publicNetworkOf(config)) {
        return config;
    }
    return buildConfig(loadParams(config).set(GLOBAL_ID_PARAM, beginCell().storeInt(LOCAL_GLOBAL_ID, 32).endCell()));
}
