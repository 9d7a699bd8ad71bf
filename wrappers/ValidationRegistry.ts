import {
    type Address,
    beginCell,
    Cell,
    contractAddress,
    type ContractProvider,
    type Sender,
    type StateInit,
} from '@ton/core';
import { checkAddress, checkObject, checkUint } from './common/checks';
import { validationBountyCode } from './compiled/ValidationBounty';
import { validationEntryCode } from './compiled/ValidationEntry';
import { validationRecordCode } from './compiled/ValidationRecord';
import { RECORD_KINDS, type RecordKind } from './validation/constants';
import { ValidationBounty } from './validation/ValidationBounty';
import { ValidationEntry } from './validation/ValidationEntry';
import { ValidationRecord, type ValidationRegistryConfig } from './validation/ValidationRecord';

export interface ValidationCode {
    record: Cell;
    entry: Cell;
    bounty: Cell;
}

/**
 * The root of a validation registry, which also knows the address of everything under it.
 *
 * @example const registry = client.open(ValidationRegistry.createFromConfig({ verifierRegistry }));
 */
export class ValidationRegistry extends ValidationRecord {
    readonly init: StateInit;

    private constructor(
        private readonly code: ValidationCode,
        private readonly kit: Cell,
    ) {
        const init = recordInit(code, kit, 'root', 0n);
        super(contractAddress(0, init));
        this.init = init;
    }

    /** The root for a verifier registry and a salt, whether or not it is deployed yet. */
    static createFromConfig(config: ValidationRegistryConfig, code = releasedCode()): ValidationRegistry {
        checkObject('config', config);
        const kit = beginCell()
            .storeAddress(checkAddress('verifierRegistry', config.verifierRegistry))
            .storeUint(checkUint('salt', config.salt ?? 0, 64), 64)
            .storeRef(code.entry)
            .storeRef(code.bounty)
            .endCell();
        return new ValidationRegistry(code, kit);
    }

    /** Deploys the root. `value` is its rent, which each write through it tops up to 20 years. */
    async sendDeploy(provider: ContractProvider, via: Sender, value: bigint): Promise<void> {
        await this.sendTopUp(provider, via, value);
    }

    /** The record of a project, a deployment or a validator, whether or not it exists yet. */
    record(kind: RecordKind, key: bigint): ValidationRecord {
        return new ValidationRecord(contractAddress(0, recordInit(this.code, this.kit, kind, key)));
    }

    /** The contract that holds entry `index` of a record's log, counted from 0. */
    entry(record: Address, index: number): ValidationEntry {
        return new ValidationEntry(childAddress(this.code.entry, record, index));
    }

    /** `index` is that of its `fundBounty` entry in the deployment's log. */
    bounty(deployment: Address, index: number): ValidationBounty {
        return new ValidationBounty(childAddress(this.code.bounty, deployment, index));
    }
}

function releasedCode(): ValidationCode {
    return { record: validationRecordCode(), entry: validationEntryCode(), bounty: validationBountyCode() };
}

function recordInit(code: ValidationCode, kit: Cell, kind: RecordKind, key: bigint): StateInit {
    const data = beginCell()
        .storeUint(checkUint('kind', RECORD_KINDS.indexOf(kind), 2), 2)
        .storeUint(checkUint('key', key, 256), 256)
        .storeUint(0, 32 + 256)
        .storeRef(kit)
        .storeRef(Cell.EMPTY);
    return { code: code.record, data: data.endCell() };
}

function childAddress(code: Cell, record: Address, index: number): Address {
    const place = beginCell()
        .storeAddress(checkAddress('record', record))
        .storeUint(checkUint('index', index, 32), 32);
    return contractAddress(0, { code, data: place.storeMaybeRef(null).endCell() });
}
