import { beginCell, type Builder, type Cell, type Slice } from '@ton/core';
import { loadStdAddress, parseCell } from '../common/cells';
import { checkAddress, checkBoolean, checkObject, checkUint } from '../common/checks';
import { InvalidInputError } from '../common/errors';
import { ChangeTag, RECORD_KINDS, type RecordKind, ValidationLimit as Limit } from './constants';
import {
    loadDeployment,
    loadProject,
    loadProofVerifier,
    loadTerms,
    loadValidator,
    storeDeployment,
    storeProject,
    storeProofVerifier,
    storeTerms,
    storeValidator,
} from './profiles';
import { buildText, checkList, parseText } from './texts';
import type { Change, Pointer } from './types';

/**
 * Builds the cell of a change, refusing what the contracts would. It is the payload that a staked verifier signs.
 *
 * @example buildChange({ kind: 'validate', deployment, success: true, comment: '', bounties: [] })
 */
export function buildChange(change: Change): Cell {
    checkObject('change', change);
    const fields = beginFields(change);
    return beginCell().storeUint(ChangeTag[change.kind], 8).storeBuilder(fields).endCell();
}

/**
 * Reads the cell of a change.
 *
 * @example if (parseChange(description.payload).kind === 'validate') { ... }
 */
export function parseChange(cell: Cell): Change | Pointer {
    return parseCell('change', cell, loadChange);
}

function beginUint(field: string, value: unknown, bits: number): Builder {
    return beginCell().storeUint(checkUint(field, value, bits), bits);
}

function beginFields(change: Change): Builder {
    switch (change.kind) {
        case 'createProject':
            return beginUint('id', change.id, 256).store(storeProject(change.profile));
        case 'describeProject':
            return beginCell().store(storeProject(change.profile));
        case 'describeProofVerifier':
            return beginUint('number', change.number, 16).store(storeProofVerifier(change.profile));
        case 'addDeployment':
            return beginUint('proofVerifier', change.proofVerifier, 16).store(storeDeployment(change.profile));
        case 'offerOwnership':
            return beginCell().storeAddress(checkAddress('heir', change.heir));
        case 'acceptOwnership':
            return beginCell();
        case 'registerValidator':
        case 'describeValidator':
            return beginCell().store(storeValidator(change.profile));
        case 'endorse':
            return beginUint('validator', change.validator, 256).storeBit(checkBoolean('endorsed', change.endorsed));
        case 'validate': {
            const bounties = checkList('bounties', change.bounties, 0, Limit.claims);
            const fields = beginUint('deployment', change.deployment, 256)
                .storeBit(checkBoolean('success', change.success))
                .storeUint(bounties.length, 3);
            bounties.forEach((index) => fields.storeBuilder(beginUint('bounties', index, 32)));
            // A failure must say why.
            return fields.storeRef(buildText(['comment', change.success ? 0 : 1, Limit.comment], change.comment));
        }
        case 'fundBounty':
            return beginCell().store(storeTerms(change.terms));
        default:
            throw new InvalidInputError('kind', 'is not a change that an author can write');
    }
}

export function loadRecordKind(slice: Slice): RecordKind {
    return RECORD_KINDS[slice.loadUint(2)] as RecordKind;
}

function loadChange(slice: Slice): Change | Pointer {
    const tag = slice.loadUint(8);
    switch (tag) {
        case ChangeTag.createProject:
            return { kind: 'createProject', id: slice.loadUintBig(256), profile: loadProject(slice) };
        case ChangeTag.describeProject:
            return { kind: 'describeProject', profile: loadProject(slice) };
        case ChangeTag.describeProofVerifier:
            return { kind: 'describeProofVerifier', number: slice.loadUint(16), profile: loadProofVerifier(slice) };
        case ChangeTag.addDeployment:
            return { kind: 'addDeployment', proofVerifier: slice.loadUint(16), profile: loadDeployment(slice) };
        case ChangeTag.offerOwnership:
            return { kind: 'offerOwnership', heir: loadStdAddress(slice) };
        case ChangeTag.acceptOwnership:
            return { kind: 'acceptOwnership' };
        case ChangeTag.registerValidator:
            return { kind: 'registerValidator', profile: loadValidator(slice) };
        case ChangeTag.describeValidator:
            return { kind: 'describeValidator', profile: loadValidator(slice) };
        case ChangeTag.endorse:
            return { kind: 'endorse', validator: slice.loadUintBig(256), endorsed: slice.loadBit() };
        case ChangeTag.validate:
            return {
                kind: 'validate',
                deployment: slice.loadUintBig(256),
                success: slice.loadBit(),
                bounties: Array.from({ length: slice.loadUint(3) }, () => slice.loadUint(32)),
                comment: parseText(slice.loadRef()),
            };
        case ChangeTag.fundBounty:
            return { kind: 'fundBounty', terms: loadTerms(slice) };
        case ChangeTag.pointer:
            return {
                kind: 'pointer',
                recordKind: loadRecordKind(slice),
                recordKey: slice.loadUintBig(256),
                index: slice.loadUint(32),
            };
        default:
            throw new Error(`the tag ${tag} is unknown`);
    }
}
