import { beginCell, type Cell } from '@ton/core';
import { parseCell } from './cells';
import { checkBytes } from './checks';
import { Limit } from './constants';
import { InvalidInputError } from './errors';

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
    if (!Array.isArray(signatures) || signatures.length < 1 || signatures.length > Limit.keys) {
        throw new InvalidInputError('signatures', `must be a list of 1 to ${Limit.keys}`);
    }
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
