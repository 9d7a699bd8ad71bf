// The standard wallets, known by their code, and where each keeps its seqno.
import type { Cell } from '@ton/core';

export interface WalletState {
    /** As toncenter names it, such as `wallet v4 r2`. */
    type: string;
    seqno: number;
    walletId?: number;
    isSignatureAllowed?: boolean;
}

/** Each revision, by the hash of its code. */
const REVISIONS = new Map([
    ['oM/CxIruFqJx8s/AtzgtgXVs7LEBfQd/qqs7tgL2how=', { version: 1, name: 'r1' }],
    ['1JAvzJ+tdGmPqONTIgpo2g3PcuMryy657gQhfBfTBiw=', { version: 1, name: 'r2' }],
    ['WHzHie/xyE9G7DeX5F/ICaFP9a4k8eDHpqmcydyQYf8=', { version: 1, name: 'r3' }],
    ['XJpeaMEI4YchoHxC+ZVr+zmtd+xtYktgxXbsiO7mUyk=', { version: 2, name: 'r1' }],
    ['/pUw0yQ4Uwg+8u8LTCkIwKv2+hwx6iQ6rKpb+MfXU/E=', { version: 2, name: 'r2' }],
    ['thBBpYp5gLlG6PueGY48kE0keZ/6NldOpCUcQaVm9YE=', { version: 3, name: 'r1' }],
    ['hNr6RJ+Ypph3ibojI1gHK8D3bcRSQAKl0JGLmnXS1Zk=', { version: 3, name: 'r2' }],
    ['ZN1UgFUixb6KnbWc6gEFzPDQh4bKeb64y3nogKjXMi0=', { version: 4, name: 'r1' }],
    ['/rX/aCDi/w2Ug+fg1iyBfYRniftK5YDIeIZtlZ2r1cA=', { version: 4, name: 'r2' }],
    ['IINLe3KxEhR+Gy+0V7hOdNGjDwT3N9T2KmaOlVLSty8=', { version: 5, name: 'r1' }],
]);
const SIGNATURE_BITS = 512;

/** `null` if the code is not a standard wallet's, or the data is too short for it. */
export function readWallet(code: Cell, data: Cell): WalletState | null {
    const revision = REVISIONS.get(code.hash().toString('base64'));
    if (!revision || data.isExotic || data.bits.length < 32 + 256) {
        return null;
    }
    const { version, name } = revision;
    const slice = data.beginParse();
    return {
        type: `wallet v${version} ${name}`,
        ...(version === 5 && { isSignatureAllowed: slice.loadBit() }),
        seqno: slice.loadUint(32),
        ...(version >= 3 && { walletId: slice.loadUint(32) }),
    };
}

/** The seqno that the body of an external message was signed for. `null` if the code is not a standard wallet's. */
export function signedSeqno(code: Cell, body: Cell): number | null {
    const version = REVISIONS.get(code.hash().toString('base64'))?.version;
    if (version === undefined) {
        return null;
    }
    // Version 5 has an op, the wallet's id and the expiry first; 3 and 4 the signature, the id and the expiry.
    const before = version === 5 ? 3 * 32 : SIGNATURE_BITS + (version >= 3 ? 2 * 32 : 0);
    return body.beginParse().skip(before).loadUint(32);
}
