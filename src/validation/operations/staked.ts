// A staked verifier writes through the verifier registry: its quorum signs the change, and any wallet sends it.
import type { Address } from '@ton/core';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { buildChange, parseChange } from '../../../wrappers/validation/change';
import { explainValidationCode } from '../../../wrappers/validation/exit-codes';
import { ValidationRecord } from '../../../wrappers/validation/ValidationRecord';
import type { Write, WriteContext } from '../../chain/write';
import { forwardRequest, judgeForwarding } from '../../registry/operations/forward';
import { requireVerifier } from '../../registry/operations/membership';
import { createRequest, type SigningRequest } from '../../registry/quorum/request';
import { type Intent, valueForPayer, valueToAttach } from './intent';
import { judgeChange, keptInRegistry } from './judge';
import { type Place, required } from './names';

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
    const root = await reader.registry.getRecord(client.provider(reader.registry.address));
    const registry = required(root, 'root').config.verifierRegistry;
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
    const { payload } = request.description;
    return {
        // As for the plain `send`, so that either command takes up an attempt of the other.
        id: forwardRequest(request).id,
        prepare: async (context) =>
            forwardRequest(request, { forTarget: await priceOf(context, request) }).prepare(context),
        keptAs: keptInRegistry,
        judge(trace) {
            const [arrival] = trace.children;
            const forwarding = judgeForwarding(trace, request.network, explainValidationCode);
            return arrival && forwarding.status === 'delivered'
                ? judgeChange(payload, arrival, request.network)
                : forwarding;
        },
    };
}

function priceOf(context: WriteContext, { description: { target, payload } }: SigningRequest): Promise<bigint> {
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
    return valueForPayer(context, { record: new ValidationRecord(target), change });
}
