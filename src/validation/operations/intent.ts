import { type Address, beginCell, type Cell } from '@ton/core';
import { createHash } from 'node:crypto';
import type { ChainClient } from '../../../wrappers/common/prices';
import { buildWrite } from '../../../wrappers/validation/messages';
import type { Author, Change } from '../../../wrappers/validation/types';
import type { ValidationRecord } from '../../../wrappers/validation/ValidationRecord';
import { allowance } from '../../chain/write/allowance';
import type { ChainView } from '../../chain/node/connection';
import type { Write, WriteContext } from '../../chain/write/write';
import { ValidationReader } from '../reader/reader';
import { judgeChange, keptInRegistry } from './judge';

/** What an author wants of the registry. A wallet pays for it with `walletWrite`; a staked verifier signs it. */
export interface Intent {
    /** What was asked for, with nothing that state or prices alter. A rerun is known by it. */
    id: unknown[];
    /** Reads the chain and gives the change, or says why none is needed. It throws to refuse. */
    plan(context: PlanContext): Promise<Plan | { unchanged: string }>;
    /** The writes that must come first for its claims to pay. */
    topUps?(context: PlanContext): Promise<Write[]>;
    /** The same plan is made however often it has been carried out. */
    repeatable?: true;
}

export interface Plan {
    /** The first record, which the change is sent to. */
    record: ValidationRecord;
    change: Change;
}

export interface PlanContext extends ChainView {
    reader: ValidationReader;
    author: Author;
    note: (line: string) => void;
}

/** No smaller than any notice that a record sends to the payer. */
const REFUND = beginCell().storeBuffer(Buffer.alloc(64)).endCell();

const readers = new WeakMap<ChainClient, Map<string, ValidationReader>>();

/** One reader for each client and root, so that the steps of a command fetch every entry once. */
export async function readerOf(client: ChainClient, root: Address): Promise<ValidationReader> {
    const byRoot = readers.get(client) ?? new Map<string, ValidationReader>();
    const reader = byRoot.get(root.toRawString()) ?? (await ValidationReader.open(client, root));
    readers.set(client, byRoot.set(root.toRawString(), reader));
    return reader;
}

/** The write by which the paying wallet carries out an intent, as its author. */
export function walletWrite(root: Address, network: ChainView['network'], intent: Intent): Write {
    async function plan({ client, payer, note }: WriteContext) {
        const author = { address: payer.address, verifierId: null };
        return intent.plan({ client, network, note, author, reader: await readerOf(client, root) });
    }
    const asked = JSON.stringify(intent.id, (_, item: unknown) => (typeof item === 'bigint' ? String(item) : item));
    return {
        id: `validation ${root.toRawString()} ${createHash('sha256').update(asked).digest('hex')}`,
        async prepare(context) {
            const planned = await plan(context);
            if ('unchanged' in planned) {
                return planned;
            }
            const value = await valueForPayer(context, planned);
            return { to: planned.record.address, value, body: buildWrite(planned.change) };
        },
        keptAs: keptInRegistry,
        judge: (trace) => judgeChange(trace.body.refs[0] as Cell, trace, network),
        stillHolds: async (context) => intent.repeatable ?? 'unchanged' in (await plan({ ...context, note() {} })),
    };
}

export function valueToAttach(client: ChainClient, { record, change }: Plan): Promise<bigint> {
    return record.getValueToAttach(client.provider(record.address), change);
}

/** A record prices a write for the basechain. What goes back to a payer in the masterchain costs more to send. */
export async function valueForPayer(context: WriteContext, plan: Plan): Promise<bigint> {
    const value = await valueToAttach(context.client, plan);
    if (context.payer.address.workChain !== -1) {
        return value;
    }
    return value + (await allowance(context, { at: plan.record.address, sends: [REFUND, REFUND] }));
}
