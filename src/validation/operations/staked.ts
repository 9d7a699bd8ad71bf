// A staked verifier writes through the verifier registry: its quorum signs the change, and any wallet sends it.
import type { Address, Cell } from '@ton/core';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { buildChange, parseChange } from '../../../wrappers/validation/change';
import type { Change } from '../../../wrappers/validation/types';
import { ValidationRecord } from '../../../wrappers/validation/ValidationRecord';
import { ValidationRegistry } from '../../../wrappers/ValidationRegistry';
import { chainTime } from '../../chain/node/connection';
import type { Write, WriteContext } from '../../chain/write/write';
import { forwardRequest, judgeForwarding } from '../../registry/operations/forward';
import { requireVerifier } from '../../registry/operations/membership';
import { createRequest, type SigningRequest } from '../../registry/quorum/request';
import { topUpsOf } from './bounties';
import { type Intent, readerOf, valueForPayer, valueToAttach } from './intent';
import { keptInRegistry, validationReceiving } from './judge';
import type { Place } from './names';

export interface RequestOptions {
    /** The staked verifier's name or id. */
    verifier: string;
    /** The wallet that will send it. The verifier's admin if left out. */
    sender?: Address;
    validUntil?: number;
    note: (line: string) => void;
}

/** The request that carries out an intent, and the nanotons that must reach its target at today's prices. */
export async function requestFor(
    place: Place,
    intent: Intent,
    { verifier, sender, validUntil, note }: RequestOptions,
): Promise<{ request: SigningRequest; value: bigint } | { unchanged: string }> {
    const { client, network, reader } = place;
    const registry = reader.verifierRegistry;
    const { id, admin } = await requireVerifier(client, registry, verifier);
    const plan = await intent.plan({ ...place, note, author: { address: admin, verifierId: id } });
    if ('unchanged' in plan) {
        return plan;
    }
    const message = { sender: sender ?? admin, target: plan.record.address, payload: buildChange(plan.change) };
    const request = createRequest({ network, registry, verifier: id, validUntil, ...message });
    return { request, value: await valueToAttach(client, plan) };
}

/** Forwards a signed change with the value that it needs, and judges every hop, not only the first record's. */
export function forwardChange(request: SigningRequest): Write {
    return {
        // As for the plain `send`, so that either command takes up an attempt of the other.
        id: forwardRequest(request).id,
        prepare: async (context) =>
            forwardRequest(request, { forTarget: await priceOf(context, request) }).prepare(context),
        keptAs: keptInRegistry,
        judge: (trace) => judgeForwarding(trace, request.network, [validationReceiving]),
    };
}

function priceOf(context: WriteContext, { description: { target, payload } }: SigningRequest): Promise<bigint> {
    return valueForPayer(context, { record: new ValidationRecord(target), change: changeIn(payload) });
}

function changeIn(payload: Cell): Change {
    const notAChange = new InvalidInputError('request', 'is not a write to a validation registry; use `send` for it');
    let change;
    try {
        change = parseChange(payload);
    } catch {
        throw notAChange;
    }
    if (change.kind === 'pointer') {
        throw notAChange;
    }
    return change;
}

/** For the bounties that a signed result claims. */
export async function topUpsForRequest(
    { client, note }: WriteContext,
    { description: { target, payload } }: SigningRequest,
): Promise<Write[]> {
    const change = changeIn(payload);
    const record =
        change.kind === 'validate' &&
        change.bounties.length > 0 &&
        (await new ValidationRecord(target).getRecord(client.provider(target)));
    if (!record) {
        return [];
    }
    const reader = await readerOf(client, ValidationRegistry.createFromConfig(record.config).address);
    const open = await reader.claimableBounties(change.deployment, record.key, await chainTime(client, target));
    return topUpsOf(
        { reader, note },
        change.deployment,
        open.filter(({ index }) => change.bounties.includes(index)),
    );
}
