export { SourceItem, type SourceRecord } from '../../wrappers/SourceItem';
export { LIVE_SOURCES_REGISTRIES, SourcesExitCode } from '../../wrappers/sources/constants';
export { buildPublication, parsePublication, type Publication } from '../../wrappers/sources/payload';
export { SourcesRegistry, type SourcesRegistryConfig } from '../../wrappers/SourcesRegistry';
