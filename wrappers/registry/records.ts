import type { Address, Cell } from '@ton/core';
import { loadStdAddress, parseCell, skipRest } from '../common/cells';
import { loadEntries } from '../common/dictionary';
import { loadSettings, type VerifierSettings } from './settings';

export interface Verifier extends VerifierSettings {
    id: bigint;
    /** The address that staked, and alone can update or remove the verifier. */
    admin: Address;
}

export interface VerifierList {
    /** In the order of their ids. */
    verifiers: Verifier[];
    /** Records that cannot be read. The live TEP-91 contract can hold such; ours cannot. */
    malformed: { id: bigint; reason: string }[];
}

/** Either contract counts its verifiers in 8 bits. */
const MAX_RECORDS_READ = 255;

// verifier_list#_ verifiers:(HashmapE 256 VerifierRecord) = VerifierList;
export function parseVerifierList(cell: Cell): VerifierList {
    const list: VerifierList = { verifiers: [], malformed: [] };
    for (const { key, value } of parseCell('verifier list', cell, (slice) =>
        loadEntries(slice, 256, MAX_RECORDS_READ),
    )) {
        try {
            list.verifiers.push(parseRecord(key, value.asCell()));
        } catch (error) {
            list.malformed.push({ id: key, reason: (error as Error).message });
        }
    }
    return list;
}

// verifier_record#_ admin:MsgAddressInt settings:VerifierSettings admin_cell:^Admin = VerifierRecord;
function parseRecord(id: bigint, cell: Cell): Verifier {
    return parseCell('verifier record', cell, (slice) => {
        const verifier = { id, admin: loadStdAddress(slice), ...loadSettings(slice) };
        // The live contract has no admin_cell.
        skipRest(slice);
        return verifier;
    });
}
