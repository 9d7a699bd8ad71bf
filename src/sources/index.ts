export { SourceItem, type SourceRecord } from '../../wrappers/SourceItem';
export { LIVE_SOURCES_REGISTRIES, SourcesExitCode } from '../../wrappers/sources/constants';
export { buildPublication, parsePublication, type Publication } from '../../wrappers/sources/payload';
export { SourcesRegistry, type SourcesRegistryConfig } from '../../wrappers/SourcesRegistry';
export type { SourcesGrade } from '../compilers/examine/grade';
export { contentId } from './model/content-id';
export type { Manifest, SourceFile } from './model/manifest';
export { type Lookup, SourcesReader, type SourcesReaderOptions, type Voucher } from './reader/reader';
