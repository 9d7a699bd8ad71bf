import type { Address } from '@ton/core';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { formatAddress } from '../../input/address';
import { parseHttpUrl } from '../../input/host';
import type { Network } from '../../input/network';
import type { LoadedPolicy } from '../../registry/commands/system';
import { sourcesPolicy } from '../backend/policy';
import type { CompileOptions, GradeOptions, StoreOptions } from './options';
import { backendMs, compileMsOf, sourcesRegistryOf } from './place';

export function loadPolicy(
    options: StoreOptions & CompileOptions & GradeOptions & { sources?: string | true },
    { network, registry }: { network: Network; registry: Address },
): LoadedPolicy {
    const { gateway, store, kubo, allowMatchesOnly } = options;
    if (!gateway) {
        throw new InvalidInputError(
            '--gateway',
            'is needed with --sources: the URL of a `sources serve` or of an IPFS gateway',
        );
    }
    const gateways = gateway.map((url) => parseHttpUrl('--gateway', url).href);
    const sources = options.sources === true ? process.env.SOURCES_REGISTRY : options.sources;
    const sourcesRegistry = sourcesRegistryOf({ sources, registry: registry.toRawString() }, network);
    const compileMs = compileMsOf(options);
    return {
        policy: sourcesPolicy({
            sourcesRegistry,
            gateways,
            store: store || undefined,
            kubo,
            compileMs,
            allowMatchesOnly,
        }),
        policyTimeoutMs: backendMs(compileMs),
        summary: `${allowMatchesOnly ? 'any sources that compile' : 'verified sources'}, for ${formatAddress(sourcesRegistry, network)}`,
    };
}
