import type { Address } from '@ton/core';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { LIVE_SOURCES_REGISTRIES } from '../../../wrappers/sources/constants';
import { SourcesRegistry } from '../../../wrappers/SourcesRegistry';
import { connect, type Connection } from '../../chain/node/connection';
import { parseAddress } from '../../input/address';
import { parseSeconds } from '../../input/duration';
import type { Network } from '../../input/network';
import { DEFAULT_COMPILE_MS } from '../compile/rebuild';
import { type ContentSource, fromGateways, PUBLIC_GATEWAYS } from '../reader/gateways';
import { defaultStoreFolder, Store } from '../store/store';
import type { CompileOptions, PlaceOptions, StoreOptions } from './options';

const MAX_COMPILE_SECONDS = 240;

/** The connection and the sources registry that a command's options name. */
export function connectToSources(options: PlaceOptions): Connection & { sourcesRegistry: Address } {
    const connection = connect(options);
    return { ...connection, sourcesRegistry: sourcesRegistryOf(options, connection.network) };
}

export function sourcesRegistryOf({ sources, registry }: PlaceOptions, network: Network): Address {
    if (sources) {
        return parseAddress('--sources', sources, network);
    }
    if (registry) {
        return SourcesRegistry.createFromConfig({ verifierRegistry: parseAddress('--registry', registry, network) })
            .address;
    }
    if (network === 'local') {
        throw new InvalidInputError('--sources', "is needed: the sources registry's address. Or set SOURCES_REGISTRY");
    }
    return LIVE_SOURCES_REGISTRIES[network];
}

export function storeOf({ store, kubo }: StoreOptions): Store {
    return new Store(store || defaultStoreFolder(), kubo);
}

/** Nothing on a local network is at a public gateway. */
export function gatewaysOf({ gateway }: StoreOptions, network: Network): ContentSource {
    return fromGateways('--gateway', gateway ?? (network === 'local' ? [] : PUBLIC_GATEWAYS));
}

export function contentOf(options: StoreOptions, network: Network): ContentSource {
    return storeOf(options).before(gatewaysOf(options, network));
}

export function compileMsOf({ compileTimeout }: CompileOptions): number {
    return compileTimeout === undefined
        ? DEFAULT_COMPILE_MS
        : parseSeconds('--compile-timeout', compileTimeout, MAX_COMPILE_SECONDS) * 1000;
}

/** What a backend may take: its wait for a turn, the downloads and the compilation. */
export function backendMs(compileMs = DEFAULT_COMPILE_MS): number {
    return compileMs + 120_000;
}
