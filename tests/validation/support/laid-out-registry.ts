// A validation registry with no emulator: each write puts the accounts' storage straight into a map.
// tests/validation/site/laid-out.test.ts holds that storage to what the real contracts keep.
import { type Address, beginCell, type Builder, Cell, type ContractProvider } from '@ton/core';
import {
    type Author,
    buildChange,
    type Change,
    deploymentKey,
    projectKey,
    type RecordKind,
    ValidationRegistry,
    validatorKey,
} from '../../../src/validation';
import { ChangeTag, RECORD_KINDS } from '../../../wrappers/validation/constants';

interface Head {
    kind: RecordKind;
    key: bigint;
    address: Address;
    count: number;
    head: Buffer;
    state: Cell;
    project?: { owner: Address; heir: Address; proofVerifiers: number };
}

/** So that no bounty is short. */
const AMPLE_BALANCE = 10n ** 12n;
const EMPTY_GUARD = beginCell().storeUint(0, 17).endCell();

/** It is a `ChainClient`. It checks no rule, pays no bounty and keeps no replay guard. */
export class LaidOutRegistry {
    /** By raw address. Deleting one makes a gap. */
    readonly storage = new Map<string, Buffer>();
    /** While it is set, each request waits for it first, and so hangs or fails with it. */
    beforeRequest?: () => Promise<void>;

    private readonly records = new Map<string, Head>();

    constructor(
        readonly root: ValidationRegistry,
        public now: number,
    ) {
        this.save(this.record('root', 0n));
    }

    provider(address: Address): ContractProvider {
        const getState = async () => {
            await this.beforeRequest?.();
            const data = this.storage.get(address.toRawString());
            return { balance: AMPLE_BALANCE, state: data ? { type: 'active', data } : { type: 'uninit' } };
        };
        return { getState } as unknown as ContractProvider;
    }

    /** `key` is that of the record that it is sent to. Gives the key of the record that logs it. */
    write(author: Author, kind: RecordKind, key: bigint, change: Change): bigint {
        const first = this.record(kind, key);
        const second = this.secondRecord(author, first, change);
        const cell = buildChange(change);
        const { project } = first;
        if (project && change.kind === 'describeProofVerifier') {
            project.proofVerifiers = Math.max(project.proofVerifiers, change.number + 1);
        } else if (project && change.kind === 'offerOwnership') {
            project.heir = change.heir;
        } else if (project && change.kind === 'acceptOwnership') {
            project.owner = project.heir;
        } else if (change.kind === 'fundBounty') {
            const state = beginCell().storeAddress(author.address).storeUint(change.terms.places, 8).storeUint(0, 32);
            this.saveChild(this.root.bounty(first.address, first.count), first, state.storeRef(cell).endCell());
        }
        if (!second) {
            this.append(first, author, cell);
            return key;
        }
        const pointer = storeName(beginCell().storeUint(ChangeTag.pointer, 8), second).storeUint(second.count, 32);
        this.append(second, author, cell);
        this.append(first, author, pointer.endCell());
        return second.key;
    }

    loseEntry(kind: RecordKind, key: bigint, index: number): void {
        this.storage.delete(this.root.entry(this.record(kind, key).address, index).address.toRawString());
    }

    loseRecord(kind: RecordKind, key: bigint): void {
        this.storage.delete(this.record(kind, key).address.toRawString());
    }

    private secondRecord(author: Author, first: Head, change: Change): Head | undefined {
        switch (change.kind) {
            case 'createProject': {
                const project = { owner: author.address, heir: author.address, proofVerifiers: 0 };
                return Object.assign(this.record('project', projectKey(author.address, change.id)), { project });
            }
            case 'registerValidator':
                return Object.assign(this.record('validator', validatorKey(author)), { state: EMPTY_GUARD });
            case 'addDeployment': {
                const state = beginCell().storeUint(first.key, 256).endCell();
                return Object.assign(this.record('deployment', deploymentKey(first.key, change)), { state });
            }
            case 'validate':
                return this.record('deployment', change.deployment);
        }
    }

    private record(kind: RecordKind, key: bigint): Head {
        const id = `${kind}/${key}`;
        const record = this.records.get(id) ?? {
            kind,
            key,
            address: this.root.record(kind, key).address,
            count: 0,
            head: Buffer.alloc(32),
            state: Cell.EMPTY,
        };
        this.records.set(id, record);
        return record;
    }

    private append(record: Head, { address, verifierId }: Author, change: Cell): void {
        const entry = beginCell()
            .storeBuffer(record.head)
            .storeUint(this.now, 32)
            .storeAddress(address)
            .storeMaybeUint(verifierId, 256)
            .storeRef(change)
            .endCell();
        this.saveChild(this.root.entry(record.address, record.count), record, entry);
        record.count++;
        record.head = entry.hash();
        this.save(record);
    }

    private saveChild({ address }: { address: Address }, record: Head, contents: Cell): void {
        const data = beginCell().storeAddress(record.address).storeUint(record.count, 32).storeMaybeRef(contents);
        this.storage.set(address.toRawString(), data.endCell().toBoc());
    }

    private save(record: Head): void {
        const { project } = record;
        const state = project
            ? beginCell().storeAddress(project.owner).storeAddress(project.heir).storeUint(project.proofVerifiers, 16)
            : record.state;
        const data = storeName(beginCell(), record)
            .storeUint(record.count, 32)
            .storeBuffer(record.head)
            .storeRef(this.root.init.data?.refs[0] as Cell)
            .storeRef(state);
        this.storage.set(record.address.toRawString(), data.endCell().toBoc());
    }
}

function storeName(builder: Builder, { kind, key }: Head): Builder {
    return builder.storeUint(RECORD_KINDS.indexOf(kind), 2).storeUint(key, 256);
}
