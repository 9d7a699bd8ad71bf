import type { Address, Cell } from '@ton/core';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { parseAddress } from '../../input/address';
import { parseBoc } from '../../input/cell';
import { HttpError } from '../../web/http';
import type { LocalNode } from '../node';

export type Params = Record<string, unknown>;
export type Method = (node: LocalNode, params: Params) => unknown;

export function isGiven(value: unknown): boolean {
    return value !== undefined && value !== null && value !== '';
}

export function addressParam(params: Params, name = 'address'): Address {
    if (params[name] === undefined) {
        throw new InvalidInputError(name, 'is missing');
    }
    try {
        return parseAddress(name, params[name], 'local');
    } catch {
        throw new HttpError(416, 'bad_address', 'Incorrect address');
    }
}

export function integerParam(params: Params, name: string, fallback?: bigint): bigint {
    return fallback !== undefined && !isGiven(params[name]) ? fallback : parseInteger(name, params[name]);
}

export function optionalCellParam(params: Params, name: string): Cell | undefined {
    return isGiven(params[name]) ? parseBoc(name, params[name]) : undefined;
}

/** A JSON number, or text in decimal or hex for what does not fit one. */
export function parseInteger(field: string, value: unknown): bigint {
    const text = typeof value === 'string' || Number.isSafeInteger(value) ? String(value) : '';
    const [, sign, digits] = /^(-?)(\d{1,78}|0x[0-9a-f]{1,65})$/i.exec(text) ?? [];
    if (digits === undefined) {
        throw new InvalidInputError(field, 'must be an integer');
    }
    return sign ? -BigInt(digits) : BigInt(digits);
}

/** Answering from the latest state instead would be a wrong answer. */
export function checkLatestBlock({ history }: LocalNode, params: Params): void {
    const latest = BigInt(history.seqno);
    if (integerParam(params, 'seqno', latest) !== latest) {
        throw new InvalidInputError('seqno', `must be ${latest}: the local network keeps only the latest state`);
    }
}
