import type { Address, Cell, ContractProvider, Sender, Slice } from '@ton/core';
import { loadStdAddress, parseCell, skipRest } from '../common/cells';
import { checkAddress } from '../common/checks';
import { sizeOf } from '../common/prices';
import { runGetter, sendBounceable } from '../common/provider';
import { ValidationAccount } from './account';
import { buildChange, loadRecordKind } from './change';
import type { RecordKind } from './constants';
import { buildWrite } from './messages';
import type { Change } from './types';

/** What every record under one root shares. */
export interface ValidationRegistryConfig {
    /** The verifier registry through which staked verifiers write. */
    verifierRegistry: Address;
    /** Up to 64 bits that give another registry. 0 if left out. */
    salt?: bigint | number;
}

export interface RecordState {
    kind: RecordKind;
    key: bigint;
    /** The length of its log. Any record but the root exists only once this is above 0. */
    count: number;
    /** The hash of its last entry. */
    head: Buffer;
    balance: bigint;
    config: Required<ValidationRegistryConfig>;
    /** Of a project. The heir is the owner itself when there is no offer. */
    project?: { owner: Address; heir: Address; proofVerifiers: number };
    /** Of a deployment: its project's key. */
    projectKey?: bigint;
}

/**
 * The root, a project, a deployment or a validator: the head of a log.
 *
 * @example await client.open(registry.record('project', key)).sendWrite(via, { change: { kind: 'acceptOwnership' } });
 */
export class ValidationRecord extends ValidationAccount {
    /** A record by its address. `ValidationRegistry.record` gives one by its key. */
    static createFromAddress(address: Address): ValidationRecord {
        return new ValidationRecord(checkAddress('address', address));
    }

    /** Writes as a wallet. `value` is a tenth above `getWritePrice` if left out; what is not used comes back. */
    async sendWrite(
        provider: ContractProvider,
        via: Sender,
        { change, value, queryId }: { change: Change; value?: bigint; queryId?: bigint },
    ): Promise<void> {
        const body = buildWrite(change, queryId);
        await sendBounceable(provider, via, value ?? (await this.getValueToAttach(provider, change)), body);
    }

    /** The least that must arrive with a change, a bounty's escrow included. It covers the worst case of every hop. */
    async getWritePrice(provider: ContractProvider, change: Change): Promise<bigint> {
        const { cells, bits } = sizeOf([buildChange(change)]);
        const args = [cells, bits].map((value) => ({ type: 'int' as const, value: BigInt(value) }));
        return (await runGetter(provider, this.address, 'get_write_price', args)).readBigNumber() + escrowOf(change);
    }

    /** The price, with a tenth of its fees to spare in case prices move before the message arrives. */
    async getValueToAttach(provider: ContractProvider, change: Change): Promise<bigint> {
        const price = await this.getWritePrice(provider, change);
        return price + (price - escrowOf(change)) / 10n;
    }

    /** `null` if it was never deployed, or has been lost to rent. */
    async getRecord(provider: ContractProvider): Promise<RecordState | null> {
        // record_storage#_ record_kind:(## 2) record_key:uint256 count:uint32 head:uint256 kit:^Kit state:^Cell
        return this.read(provider, 'record', (slice, balance) => {
            const kind = loadRecordKind(slice);
            const log = { key: slice.loadUintBig(256), count: slice.loadUint(32), head: slice.loadBuffer(32) };
            const config = parseCell('kit', slice.loadRef(), loadKit);
            const state = slice.loadRef();
            return { kind, ...log, balance, config, ...(log.count > 0 && parseState(kind, state)) };
        });
    }
}

function escrowOf(change: Change): bigint {
    return change.kind === 'fundBounty' ? change.terms.reward * BigInt(change.terms.places) : 0n;
}

// kit#_ verifier_registry:MsgAddressInt salt:uint64 entry_code:^Cell bounty_code:^Cell = Kit;
function loadKit(slice: Slice): RecordState['config'] {
    const config = { verifierRegistry: loadStdAddress(slice), salt: slice.loadUintBig(64) };
    skipRest(slice);
    return config;
}

function parseState(kind: RecordKind, state: Cell): Pick<RecordState, 'project' | 'projectKey'> {
    if (kind === 'project') {
        return parseCell('project', state, (slice) => ({
            project: { owner: loadStdAddress(slice), heir: loadStdAddress(slice), proofVerifiers: slice.loadUint(16) },
        }));
    }
    return kind === 'deployment'
        ? parseCell('deployment', state, (slice) => ({ projectKey: slice.loadUintBig(256) }))
        : {};
}
