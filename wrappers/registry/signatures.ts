import { beginCell, type Cell } from '@ton/core';
import { parseCell } from '../common/cells';
import { checkBytes, checkObjectList } from '../common/checks';
import { Limit } from './constants';

/** One backend's signature of a description's hash. */
export interface BackendSignature {
    /** 32 bytes. */
    publicKey: Uint8Array;
    /** 64 bytes. */
    signature: Uint8Array;
}

// last_signature#_ signature:bits512 public_key:uint256 = MessageSignatureData 1;
// next_signature#_ {n:#} signature:bits512 public_key:uint256 next:^(MessageSignatureData (n + 1)) = ...

export function buildSignatureChain(signatures: BackendSignature[]): Cell {
    checkObjectList('signatures', signatures, Limit.keys);
    const links = signatures.map(({ signature, publicKey }, index) =>
        beginCell()
            .storeBuffer(checkBytes(`signatures[${index}].signature`, signature, 64))
            .storeBuffer(checkBytes(`signatures[${index}].publicKey`, publicKey, 32)),
    );
    return links.reduceRight((next, link) => link.storeRef(next)).endCell();
}

export function parseSignatureChain(first: Cell): BackendSignature[] {
    const signatures: BackendSignature[] = [];
    let link: Cell | null = first;
    while (link) {
        link = parseCell('signature', link, (slice): Cell | null => {
            signatures.push({ signature: slice.loadBuffer(64), publicKey: slice.loadBuffer(32) });
            return slice.remainingRefs > 0 ? slice.loadRef() : null;
        });
    }
    return signatures;
}
