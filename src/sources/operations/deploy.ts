import { type Address, toNano } from '@ton/core';
import { SourcesRegistry, type SourcesRegistryConfig } from '../../../wrappers/SourcesRegistry';
import type { Write } from '../../chain/write/write';
import { deployReceiver } from '../../registry/operations/funding';

/** Over 20 years of rent at mainnet's prices. Each publication tops that up. */
export const DEFAULT_SOURCES_RESERVE = toNano('0.1');

/** Deploys a sources registry, whose address follows from `config`. What gas leaves of `reserve` pays its rent. */
export function deploySourcesRegistry(config: SourcesRegistryConfig, reserve: bigint): Write & { address: Address } {
    const words = { name: 'sources registry', risk: 'It could publish in the name of any verifier' };
    return deployReceiver(SourcesRegistry.createFromConfig(config), config.verifierRegistry, reserve, words);
}
