import { Address } from '@ton/core';
import { exitCodeExplainer, type ExitCodeTable } from '../common/exit-codes';
import { REGISTRY_EXIT_CODES } from '../registry/exit-codes';

/** The ops of tlb/sources-registry.tlb. */
export const SourcesOp = {
    publishSource: 1002,
    fillItem: 0x6a4564f2,
    publishFailed: 0x7bf1ffd5,
    excesses: 0xd53276db,
} as const;

/** The codes with which the sources registry and its items refuse a message. */
export const SourcesExitCode = {
    belowPrice: 600,
    foreignVerifierId: 601,
    malformedContent: 602,
    notFromSourcesRegistry: 603,
    otherAdmin: 604,
    notNewer: 605,
    unknownOp: 0xffff,
} as const;

export const SOURCES_EXIT_CODES: ExitCodeTable = [
    [SourcesExitCode.belowPrice, 'The value is below the price of a publication.'],
    [SourcesExitCode.foreignVerifierId, 'The payload names another verifier than the one that signed it.'],
    [SourcesExitCode.malformedContent, 'The content is not one cell with version 1 and an ipfs:// URL.'],
    [SourcesExitCode.notFromSourcesRegistry, 'Only its own sources registry can fill an item.'],
    [SourcesExitCode.otherAdmin, "An earlier holder of the verifier's name published these sources."],
    [SourcesExitCode.notNewer, 'The item was filled by this message, or by one that expires no earlier.'],
];

export const explainSourcesCode = exitCodeExplainer([REGISTRY_EXIT_CODES, SOURCES_EXIT_CODES]);

/**
 * The sources registries of the public TEP-91 service, which are not this package's contracts.
 *
 * @example new SourcesReader(client, LIVE_SOURCES_REGISTRIES.mainnet)
 */
export const LIVE_SOURCES_REGISTRIES = {
    mainnet: Address.parse('EQD-BJSVUJviud_Qv7Ymfd3qzXdrmV525e3YDzWQoHIAiInL'),
    testnet: Address.parse('EQCsdKYwUaXkgJkz2l0ol6qT_WxeRbE_wBCwnEybmR0u5TO8'),
} as const;

/** The verifiers that have published there. */
export const LIVE_VERIFIERS = ['verifier.ton.org', 'orbs.com'];
