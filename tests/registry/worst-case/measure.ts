// Takes the deepest verifier of a worst case through every op and getter.
import { beginCell, Cell, type Message, storeMessage, toNano, type TupleItem } from '@ton/core';
import { createShardAccount, internal } from '@ton/sandbox';
import { calcCellSize } from '@ton/sandbox/dist/metric/collectMetric';
import { buildDescription, buildIncomingMessage, Op, verifierId, verifierRegistryCode } from '../../../src';
import { receiptOf } from '../../../src/chain/outcome/receipt';
import { testAddress } from '../../support/keys';
import { Account, Emulator, type Execution } from '../../support/model-test/emulator';
import type { PriceList } from '../../support/prices';
import { member, type Quorum, STAKE, type WorstCase } from './registries';
import { type Member, storageOf } from './storage';

export const NOW = 1_800_000_000;
const YEAR = 365 * 24 * 3600;
const REGISTRY = testAddress('registry');
const FEES = toNano(1);

export interface Size {
    cells: number;
    bits: number;
    depth: number;
}

export interface Measurement {
    opGas: Record<'register' | 'update' | 'forward' | 'refund' | 'remove', number>;
    getterGas: Record<string, number>;
    /** The registry just after the last verifier has registered. */
    full: Account;
    /** What get_verifiers gave for it. */
    list: Cell;
    account: Size;
    /** The most of each in the messages that it took and sent. */
    message: Size;
}

export function registryOf(members: Member[]): Account {
    const balance = STAKE * BigInt(members.length) + toNano(100);
    const data = storageOf(members, STAKE);
    return Account.from(createShardAccount({ address: REGISTRY, code: verifierRegistryCode(), data, balance }));
}

export function updateMessage({ name, admin, settings }: Member): Message {
    const header = beginCell().storeUint(Op.updateVerifier, 32).storeUint(0, 64).storeUint(verifierId(name), 256);
    return internal({
        from: admin,
        to: REGISTRY,
        value: STAKE + FEES,
        body: header.storeSlice(settings.asSlice()).endCell(),
    });
}

/** To a target that does not exist. */
export function forwardMessage({ name, admin }: Member, quorum: Quorum): Message {
    const target = testAddress('missing');
    const description = {
        verifierId: verifierId(name),
        validUntil: NOW,
        sender: admin,
        target,
        payload: Cell.EMPTY,
    };
    const signatures = quorum.sign(buildDescription(description).hash());
    const body = buildIncomingMessage({ kind: 'forwardMessage', description, signatures });
    return internal({ from: admin, to: REGISTRY, value: FEES, body });
}

/** Throws unless the op succeeded and sent its message. */
export async function succeeded(running: Promise<Execution>): Promise<Execution & { gas: number }> {
    const execution = await running;
    const { exitCode, gas, sent } = receiptOf(execution.transaction);
    if (exitCode !== 0 || sent.length !== 1) {
        throw new Error(`An op of the worst case ended with the code ${exitCode} and ${sent.length} messages`);
    }
    return { ...execution, gas };
}

const sentBy = ({ transaction }: Execution) => transaction.outMessages.values()[0] as Message;

export async function measure({ deepest, others, quorum }: WorstCase): Promise<Measurement> {
    const emulator = await Emulator.create('emulator');
    const messages: Message[] = [];
    async function run(account: Account, message: Message) {
        const execution = await succeeded(emulator.execute(account, message, NOW, quorum));
        messages.push(message, sentBy(execution));
        return execution;
    }

    const register = await run(registryOf(others), updateMessage(deepest));
    const full = register.after;
    const update = await run(full, updateMessage(deepest));

    const signing = await run(full, updateMessage(member(0, quorum.keys)));
    const forward = await run(signing.after, forwardMessage(deepest, quorum));
    const atTarget = await emulator.execute(Account.MISSING, sentBy(forward), NOW);
    const refund = await run(forward.after, sentBy(atTarget));

    const id = verifierId(deepest.name);
    const body = buildIncomingMessage({ kind: 'removeVerifier', verifierId: id });
    const remove = await run(full, internal({ from: deepest.admin, to: REGISTRY, value: FEES, body }));

    const get = (name: string, ...stack: TupleItem[]) => emulator.get(full, name, NOW, stack);
    const list = await get('get_verifiers');
    const { used } = (full.fields as NonNullable<Account['fields']>).storageStats;
    return {
        opGas: {
            register: register.gas,
            update: update.gas,
            forward: forward.gas,
            refund: refund.gas,
            remove: remove.gas,
        },
        getterGas: {
            get_verifier: (await get('get_verifier', { type: 'int', value: id })).gas,
            get_verifiers: list.gas,
            get_verifiers_num: (await get('get_verifiers_num')).gas,
            get_registry_info: (await get('get_registry_info')).gas,
        },
        full,
        list: list.stack.readCell(),
        account: { cells: Number(used.cells), bits: Number(used.bits), depth: full.contract.data.depth() },
        message: largestOf(messages),
    };
}

function largestOf(messages: Message[]): Size {
    const sizes = messages.map((message): Size => {
        const cell = beginCell().store(storeMessage(message)).endCell();
        return { ...calcCellSize(cell), depth: cell.depth() };
    });
    const most = (field: keyof Size) => Math.max(...sizes.map((size) => size[field]));
    return { cells: most('cells'), bits: most('bits'), depth: most('depth') };
}

/** What the network takes from the account when a message comes a year later. */
export async function yearlyRent(account: Account, prices: PriceList): Promise<bigint> {
    const emulator = await Emulator.create(prices);
    const topUp = internal({ from: testAddress('donor'), to: REGISTRY, value: FEES });
    const { transaction } = await emulator.execute(account, topUp, NOW + YEAR);
    const { description } = transaction;
    return (description.type === 'generic' && description.storagePhase?.storageFeesCollected) || 0n;
}
