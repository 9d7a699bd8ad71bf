// Every function that reads a cell from outside, with valid cells for it.
import { beginCell, Cell, Dictionary } from '@ton/core';
import {
    buildDescription,
    buildIncomingMessage,
    buildOutgoingMessage,
    parseDescription,
    parseIncomingMessage,
    parseOutgoingMessage,
    verifierId,
} from '../../../src';
import { buildPublication, parsePublication } from '../../../src/sources';
import { buildChange, parseChange, parseValidationNotice } from '../../../src/validation';
import { loadStdAddress, parseCell } from '../../../wrappers/common/cells';
import { parsePrices } from '../../../wrappers/common/prices';
import { parseVerifierList } from '../../../wrappers/registry/records';
import { loadSettings, storeSettings } from '../../../wrappers/registry/settings';
import { buildSignatureChain, parseSignatureChain } from '../../../wrappers/registry/signatures';
import { ChangeTag, ValidationOp } from '../../../wrappers/validation/constants';
import { sha256, testAddress, testKeys, testSettings } from '../../support/keys';
import { networkConfig } from '../../support/prices';
import { bits, rawBody, rawCell } from '../../support/raw-cells';
import { sampleChanges } from '../../validation/support/changes';

const admin = testAddress('admin');
const keys = testKeys('acme', 3);
const settings = testSettings('acme', 2, keys);
const signatures = keys.map((key) => key.sign(sha256('message')));
const description = {
    verifierId: verifierId('acme'),
    validUntil: 1_800_000_000,
    sender: testAddress('sender'),
    target: testAddress('target', -1),
    payload: beginCell().storeUint(7, 32).endCell(),
};

function verifierList(...names: string[]): Cell {
    const records = Dictionary.empty(Dictionary.Keys.BigUint(256), {
        serialize: (name: string, record) =>
            record.storeAddress(admin).store(storeSettings(testSettings(name, 1, keys.slice(1)))),
        parse: () => '',
    });
    names.forEach((name) => records.set(verifierId(name), name));
    return beginCell().storeDict(records).endCell();
}

function priceParameters(): Cell {
    const config = Dictionary.loadDirect(Dictionary.Keys.Int(32), Dictionary.Values.Cell(), networkConfig('emulator'));
    config.keys().forEach((id) => [18, 20, 21, 24, 25].includes(id) || config.delete(id));
    return beginCell().storeDictDirect(config).endCell();
}

export const PARSERS: { name: string; parse: (cell: Cell) => unknown; valid: Cell[] }[] = [
    { name: 'parseDescription', parse: parseDescription, valid: [buildDescription(description)] },
    { name: 'parseSignatureChain', parse: parseSignatureChain, valid: [buildSignatureChain(signatures)] },
    { name: 'parseVerifierList', parse: parseVerifierList, valid: [verifierList('acme', 'other')] },
    {
        name: 'parsePublication',
        parse: parsePublication,
        valid: [buildPublication({ verifierId: 1n, codeHash: sha256('code'), url: 'ipfs://id' })],
    },
    { name: 'parsePrices', parse: (cell) => parsePrices(cell, description.validUntil), valid: [priceParameters()] },
    {
        name: 'loadSettings',
        parse: (cell) => parseCell('settings', cell, loadSettings),
        valid: [beginCell().store(storeSettings(settings)).endCell()],
    },
    {
        name: 'loadStdAddress',
        parse: (cell) => parseCell('admin', cell, loadStdAddress),
        valid: [beginCell().storeAddress(admin).endCell()],
    },
    {
        name: 'parseIncomingMessage',
        parse: parseIncomingMessage,
        valid: [
            buildIncomingMessage({ kind: 'updateVerifier', settings }),
            buildIncomingMessage({ kind: 'removeVerifier', verifierId: description.verifierId }),
            buildIncomingMessage({ kind: 'forwardMessage', description, signatures }),
        ],
    },
    {
        name: 'parseOutgoingMessage',
        parse: parseOutgoingMessage,
        valid: [
            buildOutgoingMessage({ kind: 'verified', description, admin }),
            buildOutgoingMessage({ kind: 'forwardFailed', descriptionHash: sha256('message'), exitCode: -1 }),
            buildOutgoingMessage({ kind: 'removed' }),
        ],
    },
    {
        name: 'parseChange',
        parse: parseChange,
        valid: [...Object.values(sampleChanges()).map(buildChange), rawCell(bits(ChangeTag.pointer, 8) + bits(1, 290))],
    },
    {
        name: 'parseValidationNotice',
        parse: parseValidationNotice,
        valid: [rawBody(ValidationOp.excesses, ''), rawBody(ValidationOp.refund, bits(1, 64))],
    },
];
