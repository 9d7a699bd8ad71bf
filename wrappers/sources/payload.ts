import { beginCell, type Cell } from '@ton/core';
import { parseCell } from '../common/cells';
import { checkBytes, checkCell, checkObject, checkText, checkUint } from '../common/checks';
import { InvalidInputError } from '../common/errors';
import { SourcesOp } from './constants';

/** What a verifier's backends sign: that the manifest at `url` lists the sources of the code with this hash. */
export interface Publication {
    /** 0 if left out. It comes back with the change. */
    queryId?: bigint;
    verifierId: bigint;
    codeHash: Uint8Array;
    /** `ipfs://` and the manifest's content id. */
    url: string;
}

const CONTENT_VERSION = 1;
const MAX_URL_BYTES = 126;

// publish_source#000003ea query_id:uint64 verifier_id:uint256 code_hash:uint256 content:^Content = SourcesPayload;

/**
 * The payload that the verifier registry forwards to a sources registry.
 *
 * @example buildPublication({ verifierId: verifierId('acme'), codeHash: code.hash(), url: `ipfs://${manifestId}` })
 */
export function buildPublication(publication: Publication): Cell {
    checkObject('publication', publication);
    const { queryId = 0n, verifierId, codeHash, url } = publication;
    const urlBytes = checkText('url', url, 0, MAX_URL_BYTES);
    if (!/^ipfs:\/\/./s.test(url)) {
        throw new InvalidInputError('url', 'must be ipfs:// and a content id');
    }
    return beginCell()
        .storeUint(SourcesOp.publishSource, 32)
        .storeUint(checkUint('queryId', queryId, 64), 64)
        .storeUint(checkUint('verifierId', verifierId, 256), 256)
        .storeBuffer(checkBytes('codeHash', codeHash, 32))
        .storeRef(beginCell().storeUint(CONTENT_VERSION, 8).storeBuffer(urlBytes))
        .endCell();
}

/**
 * Reads such a payload, or throws a `MalformedCellError`.
 *
 * @example const { codeHash, url } = parsePublication(request.description.payload);
 */
export function parsePublication(payload: Cell): Required<Publication> & { codeHash: Buffer } {
    return parseCell('publication of sources', checkCell('payload', payload), (slice) => {
        if (slice.loadUint(32) !== SourcesOp.publishSource) {
            throw new Error(`its op is not ${SourcesOp.publishSource}`);
        }
        return {
            queryId: slice.loadUintBig(64),
            verifierId: slice.loadUintBig(256),
            codeHash: slice.loadBuffer(32),
            url: parseContent(slice.loadRef()),
        };
    });
}

/** content#01 url:Any = Content; A live item's URL may go on in a chain of refs. */
export function parseContent(content: Cell): string {
    return parseCell('content', content, (slice) => {
        if (slice.loadUint(8) !== CONTENT_VERSION) {
            throw new Error(`its version is not ${CONTENT_VERSION}`);
        }
        return slice.loadStringTail();
    });
}
