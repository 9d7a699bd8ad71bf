// The wire format, written from the protocol and not with the wrappers, so that the two cannot share a mistake.
import { Address, beginCell, Cell, Dictionary } from '@ton/core';
import { sha256 } from '../../support/keys';
import { extended, libraryCell, shortened, textCell } from '../../support/raw-cells';
import { BodyFlaw, Description, Request, Settings, Signature } from './requests';

export const BACKEND_IP = { number: 0xcb007107, text: '203.0.113.7' };

const beginBody = (op: number) => beginCell().storeUint(op, 32).storeUint(0, 64);

export function emptyStorage(stake: bigint): Cell {
    return beginCell().storeUint(0, 12).storeCoins(stake).storeUint(0, 64).endCell();
}

export function storedCount(storage: Cell): number {
    return storage.beginParse().skip(4).loadUint(8);
}

export function requestBody(request: Exclude<Request, { op: 'bounce' | 'verified' }>): Cell {
    switch (request.op) {
        case 'top up':
            return Cell.EMPTY;
        case 'unknown':
            return request.body;
        case 'update':
            return updateBody(request);
        case 'remove':
            return spoil(beginBody(0x19fa5637).storeBuffer(sha256(request.name)).endCell(), request.flaw);
        case 'forward': {
            const description = descriptionCell(request.description);
            const signatures = signatureChain(request.signatures, description.hash());
            return spoil(beginBody(0x75217758).storeRef(description).storeRef(signatures).endCell(), request.flaw);
        }
    }
}

export function verifiedBody(description: Description, admin: Address): Cell {
    return beginCell()
        .storeRef(descriptionCell(description))
        .storeRef(description.payload)
        .storeRef(beginCell().storeAddress(admin))
        .endCell();
}

export function forwardFailedBody(description: Description, exitCode: number): Cell {
    return beginBody(0x6b2b387f).storeBuffer(descriptionCell(description).hash()).storeInt(exitCode, 32).endCell();
}

function spoil(cell: Cell, flaw?: string): Cell {
    switch (flaw as BodyFlaw) {
        case 'spare bit':
            return extended(cell, '0');
        case 'spare ref':
            return extended(cell, '', Cell.EMPTY);
        case 'cut short':
            return shortened(cell);
        default:
            return cell;
    }
}

function updateBody({ idOf, settings, flaw }: Extract<Request, { op: 'update' }>): Cell {
    const body = beginBody(0x6002d61a).storeBuffer(sha256(idOf));
    if (flaw === 'id cut short') {
        return shortened(body.endCell());
    }
    body.storeUint(settings.threshold, 8)
        .storeMaybeRef(flaw === 'no keys' ? null : keyDictionary(settings, flaw === 'wide address' ? 33 : 32))
        .storeRef(nameCell(settings.name, flaw));
    if (flaw !== 'no URL') {
        body.storeRef(spoil(textCell(settings.url), flaw === 'URL of odd bits' ? 'spare bit' : undefined));
    }
    return spoil(body.endCell(), flaw);
}

function nameCell(name: string, flaw?: string): Cell {
    switch (flaw) {
        case 'empty name':
            return Cell.EMPTY;
        case 'long name':
            return textCell(name.padEnd(33));
        case 'name with a ref':
            return spoil(textCell(name), 'spare ref');
        case 'library name':
            return libraryCell(textCell(name));
        default:
            return textCell(name);
    }
}

const dictionaries = new Map<string, Cell>();

function keyDictionary({ keys }: Settings, addressBits: number): Cell {
    const label = [addressBits, ...keys.map(({ publicKey }) => publicKey.toString('hex')).sort()].join();
    if (!dictionaries.has(label)) {
        const dictionary = Dictionary.empty(Dictionary.Keys.Buffer(32), Dictionary.Values.Uint(addressBits));
        keys.forEach(({ publicKey }) => dictionary.set(publicKey, BACKEND_IP.number));
        dictionaries.set(label, beginCell().storeDictDirect(dictionary).endCell());
    }
    return dictionaries.get(label);
}

function descriptionCell({ name, validUntil, sender, target, payload, flaw }: Description): Cell {
    const fields = beginCell().storeBuffer(sha256(name)).storeUint(validUntil, 32);
    return spoil(fields.storeAddress(sender).storeAddress(target).storeRef(payload).endCell(), flaw);
}

function signatureChain(signatures: Signature[], hash: Buffer): Cell {
    return signatures.reduceRight<Cell>((next, { key, form }) => {
        const signature = Buffer.from(key.sign(form === 'of another message' ? sha256(hash) : hash).signature);
        if (form === 'corrupted') {
            signature[40] ^= 1;
        }
        const link = beginCell()
            .storeBuffer(signature)
            .storeBuffer(form === 'cut short' ? key.publicKey.subarray(1) : key.publicKey);
        const refs = next ? [next] : [];
        refs.forEach((ref) => link.storeRef(ref));
        return form === 'with spare data' ? extended(link.endCell(), '101', ...refs) : link.endCell();
    }, undefined);
}
