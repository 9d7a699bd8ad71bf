// IPFS content ids of files up to 1 MiB. The importer that IPFS publishes is an ES module with a WebAssembly chunker,
// which a CommonJS reader for browsers cannot load, so tests hold this against it instead.
import { sha256 } from '@noble/hashes/sha2';
import { base32nopad, base58 } from '@scure/base';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { printable } from '../../input/printable';

export const MAX_FILE_BYTES = 1024 * 1024;

const CHUNK_BYTES = 262_144;
const SHA256_PREFIX = Buffer.from([0x12, 32]);
/** What stands before the multihash in an id. */
const [DAG_V0, RAW_V1, DAG_V1] = [Buffer.alloc(0), Buffer.from([1, 0x55]), Buffer.from([1, 0x70])];
const UNIXFS_FILE = 2;

const VERSION_0 = /^Qm[1-9A-HJ-NP-Za-km-z]{44}$/;
const VERSION_1 = /^baf[ky][a-z2-7]{55}$/;

/**
 * The id that `ipfs add` gives a file by default: a CIDv0, over chunks of 256 KiB.
 *
 * @example contentId(Buffer.from('hello world\n')) // 'QmT78zSuBmuS4z925WZfrqQ1qHaJ56DQaTfyMUF7F8ff5o'
 */
export function contentId(bytes: Uint8Array): string {
    if (bytes.length > MAX_FILE_BYTES) {
        throw new InvalidInputError('file', 'is over 1 MiB');
    }
    return base58.encode(multihash(rootBlock(bytes)));
}

export function isDefaultId(id: string): boolean {
    return VERSION_0.test(id);
}

/** Also for the CIDv1 that pinning services give, with raw leaves or without. */
export function hasContentId(bytes: Uint8Array, id: string): boolean {
    if (isDefaultId(id)) {
        return contentId(bytes) === id;
    }
    const version1 = (codec: Buffer, block: Uint8Array) =>
        `b${base32nopad.encode(Buffer.concat([codec, multihash(block)])).toLowerCase()}`;
    return (
        id === version1(RAW_V1, bytes) ||
        [DAG_V0, RAW_V1, DAG_V1].some((leaves) => id === version1(DAG_V1, rootBlock(bytes, leaves)))
    );
}

/** From `ipfs://ID`, or from a gateway's URL, as some live records have. The host is never called. */
export function idInUrl(field: string, url: unknown): string {
    const id = /^(?:ipfs:\/\/|https?:\/\/[^/]+\/ipfs\/)(\w+)$/.exec(typeof url === 'string' ? url : '')?.[1] ?? '';
    if (!isDefaultId(id) && !VERSION_1.test(id)) {
        const problem = `has no IPFS content id, so what it leads to cannot be checked: ${printable(String(url), 130)}`;
        throw new InvalidInputError(field, problem);
    }
    return id;
}

/** A dag-pb node with UnixFS data: the file itself, or links to its chunks. */
function rootBlock(bytes: Uint8Array, leafCodec = DAG_V0): Buffer {
    const fileNode = (...fields: Buffer[]) => field(1, field(1, UNIXFS_FILE), ...fields);
    if (bytes.length <= CHUNK_BYTES) {
        return fileNode(...(bytes.length > 0 ? [field(2, bytes)] : []), field(3, bytes.length));
    }
    const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, index) =>
        bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
    );
    const links = chunks.map((chunk) => {
        const leaf = leafCodec === RAW_V1 ? chunk : rootBlock(chunk);
        return field(2, field(1, leafCodec, multihash(leaf)), field(2), field(3, leaf.length));
    });
    return Buffer.concat([...links, fileNode(field(3, bytes.length), ...chunks.map(({ length }) => field(4, length)))]);
}

/** A protobuf field: one number, or else bytes. */
function field(tag: number, ...parts: [number] | Uint8Array[]): Buffer {
    if (typeof parts[0] === 'number') {
        return Buffer.from([tag << 3, ...varint(parts[0])]);
    }
    const content = Buffer.concat(parts as Uint8Array[]);
    return Buffer.concat([Buffer.from([(tag << 3) | 2, ...varint(content.length)]), content]);
}

function varint(value: number): number[] {
    return value < 0x80 ? [value] : [0x80 | (value & 0x7f), ...varint(value >> 7)];
}

function multihash(block: Uint8Array): Buffer {
    return Buffer.concat([SHA256_PREFIX, sha256(block)]);
}
