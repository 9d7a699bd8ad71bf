// The records that people's names for them stand for.
import type { Address } from '@ton/core';
import { InvalidInputError, MalformedCellError } from '../../../wrappers/common/errors';
import { RECORD_KINDS, type RecordKind } from '../../../wrappers/validation/constants';
import { validatorKey } from '../../../wrappers/validation/keys';
import { ValidationRecord } from '../../../wrappers/validation/ValidationRecord';
import type { Connection } from '../../chain/node/connection';
import { parseAddress } from '../../input/address';
import type { Network } from '../../input/network';
import { parseVerifierId } from '../../registry/verifier-name';
import type { ValidationReader } from '../reader/reader';

/** A connection and the validation registry that is read through it. */
export type Place = Connection & { reader: ValidationReader };

export interface RecordName {
    kind: RecordKind;
    key: bigint;
}

export const NAME_FORMS =
    "a record's TON address or its key of 64 hex digits; for a validator, also its wallet or NAME@ADMIN";
const KEY = /^(?:0x)?([0-9a-f]{64})$/i;
const HINTS: Record<RecordKind, string> = {
    root: '',
    project: '`validation projects` lists them',
    deployment: '`validation find` gives the record of a deployed proof verifier',
    validator: 'it must first run `validation register`',
};

/** The key of a record that exists. */
export async function resolveRecord(place: Place, field: string, text: string, kind: RecordKind): Promise<bigint> {
    const key = await resolveKey(place, field, text, kind);
    if (!(await exists(place, { kind, key }))) {
        throw new InvalidInputError(field, `names no ${kind} of this registry; ${HINTS[kind]}`);
    }
    return key;
}

/** The key that a name stands for, whether or not there is such a record yet. */
export async function resolveKey(place: Place, field: string, text: string, kind: RecordKind): Promise<bigint> {
    const found = await interpret(place, field, text);
    if (found.kind === undefined || found.kind === kind) {
        return found.key;
    }
    const problem = found.isRecord ? `is the record of a ${found.kind}, not of a ${kind}` : `names no ${kind}`;
    throw new InvalidInputError(field, kind === 'validator' ? problem : `${problem}; ${HINTS[kind]}`);
}

/** A record of any kind that exists. The word `root` names the root. */
export async function resolveAnyRecord(place: Place, field: string, text: string): Promise<RecordName> {
    if (text.trim().toLowerCase() === 'root') {
        return { kind: 'root', key: 0n };
    }
    const { kind: known, key } = await interpret(place, field, text);
    for (const kind of known ? [known] : RECORD_KINDS) {
        if (await exists(place, { kind, key })) {
            return { kind, key };
        }
    }
    throw new InvalidInputError(field, 'names no record of this registry');
}

/** What a name says with no look at the chain. `null` if it has none of `NAME_FORMS`. */
export function parseRecordName(
    field: string,
    text: string,
    network: Network,
): { kind?: RecordKind; key: bigint } | { address: Address } | null {
    const name = text.trim();
    const hex = KEY.exec(name)?.[1];
    if (hex) {
        return { key: BigInt(`0x${hex}`) };
    }
    const at = name.lastIndexOf('@');
    if (at >= 0) {
        const verifierId = parseVerifierId(field, name.slice(0, at));
        const address = parseAddress(`${field}, after the @`, name.slice(at + 1), network);
        return { kind: 'validator', key: validatorKey({ address, verifierId }) };
    }
    return name.length === 48 || /^-?\d+:/.test(name) ? { address: parseAddress(field, name, network) } : null;
}

/** A key alone does not tell its kind. An address that holds no record is taken for a validator's wallet. */
async function interpret(
    { client, network, reader }: Place,
    field: string,
    text: string,
): Promise<{ kind?: RecordKind; key: bigint; isRecord?: true }> {
    const name = parseRecordName(field, text, network);
    if (!name) {
        throw new InvalidInputError(
            field,
            `must be ${NAME_FORMS}. \`validation find\` takes a proof verifier's own address`,
        );
    }
    if ('key' in name) {
        return name;
    }
    const { address } = name;
    const state = await new ValidationRecord(address).getRecord(client.provider(address)).catch((error: unknown) => {
        if (error instanceof MalformedCellError) {
            return null;
        }
        throw error;
    });
    if (!state) {
        return { kind: 'validator', key: validatorKey({ address, verifierId: null }) };
    }
    // Any contract can hold data that looks like a record's. Only the address proves it.
    if (!reader.registry.record(state.kind, state.key).address.equals(address)) {
        throw new InvalidInputError(field, 'is not a record of this registry; check --root');
    }
    return { kind: state.kind, key: state.key, isRecord: true };
}

export async function exists({ client, reader }: Place, { kind, key }: RecordName): Promise<boolean> {
    const record = reader.registry.record(kind, key);
    const state = await record.getRecord(client.provider(record.address));
    return state !== null && (state.count > 0 || record.address.equals(reader.registry.address));
}

/** For a record that was just resolved, and so can be gone only if its log cannot be read. */
export function required<T>(record: T | null, kind: RecordKind): T {
    if (record === null) {
        throw new InvalidInputError(kind, 'does not exist, or its record cannot be read');
    }
    return record;
}
