// The protocol's rules, as if the network charged nothing. settlement.ts adds the fees.
import { Address, Cell, comment } from '@ton/core';
import { forwardFailedBody, verifiedBody } from './bodies';
import { Envelope, isGenuine, Request, Settings, Signature } from './requests';

export type Records = ReadonlyMap<string, Settings & { admin: Address }>;

export interface ModelState {
    stake: bigint;
    balance: bigint;
    records: Records;
}

export interface Acceptance {
    outcome: string;
    records: Records;
    /** What the registry keeps of the value. A payout is negative. */
    kept: bigint;
    /** It carries the rest of the value. */
    message?: { to: Address; body: Cell; bounce?: boolean };
}

/** A number is the exit code of a refusal. */
export type Verdict = Acceptance | number;

type Of<Op> = Extract<Request, { op: Op }>;

const REGISTERED = comment('You were successfully registered as a verifier');
const UPDATED = comment('You successfully updated verifier data');
const REMOVED = comment('Withdrawal and exit from the verifier registry');

/** `state.balance` is after rent, and without the value. */
export function judge(state: ModelState, { from, value, request }: Envelope, now: number): Verdict {
    const { records } = state;
    switch (request.op) {
        case 'top up':
            return { outcome: 'topped up', records, kept: 0n };
        case 'update':
            return judgeUpdate(state, from, value, request);
        case 'remove':
            return judgeRemove(state, from, request);
        case 'forward':
            return judgeForward(records, from, now, request);
        case 'bounce': {
            const { description, exitCode } = request;
            const message = { to: description.sender, body: forwardFailedBody(description, exitCode) };
            const outcome = exitCode === -1 ? 'refunded, target missing' : 'refunded, target refused';
            return { outcome, records, kept: 0n, message };
        }
        case 'unknown':
        case 'verified':
            return 0xffff;
    }
}

function judgeUpdate({ stake, records }: ModelState, from: Address, value: bigint, request: Of<'update'>): Verdict {
    const { idOf, settings, flaw } = request;
    if (flaw) return flaw === 'id cut short' ? 9 : 402;
    if (idOf !== settings.name) return 420;
    if (settings.threshold < 1 || settings.threshold > settings.keys.length) return 421;

    const known = records.get(settings.name);
    const changed = new Map(records).set(settings.name, { ...settings, admin: from });
    if (known) {
        if (!known.admin.equals(from)) return 401;
        return { outcome: 'updated', records: changed, kept: 0n, message: { to: from, body: UPDATED } };
    }
    if (records.size === 100) return 419;
    if (value <= stake) return 410;
    return { outcome: 'registered', records: changed, kept: stake, message: { to: from, body: REGISTERED } };
}

function judgeRemove({ stake, balance, records }: ModelState, from: Address, { name, flaw }: Of<'remove'>): Verdict {
    if (flaw) return 9;
    if (!records.has(name)) return 404;
    if (!records.get(name).admin.equals(from)) return 401;

    const isShort = balance < stake * BigInt(records.size);
    return {
        outcome: isShort ? 'removed, sharing a shortfall' : 'removed',
        records: new Map([...records].filter(([other]) => other !== name)),
        kept: isShort ? -(balance / BigInt(records.size)) : -stake,
        message: { to: from, body: REMOVED },
    };
}

function judgeForward(records: Records, from: Address, now: number, request: Of<'forward'>): Verdict {
    const { description, signatures, flaw } = request;
    const record = records.get(description.name);
    if (flaw) return 9;
    if (!record) return 404;
    if (!description.sender.equals(from)) return 414;
    if (description.validUntil < now) return 411;
    if (description.validUntil > now + 900) return 412;
    if (description.flaw) return 9;

    const message = { to: description.target, body: verifiedBody(description, record.admin), bounce: true };
    return quorumFault(signatures, record) ?? { outcome: 'forwarded', records, kept: 0n, message };
}

function quorumFault(signatures: Signature[], { keys, threshold }: Settings): number | undefined {
    if (signatures.length < threshold) return 413;
    const yetToSign = new Set(keys);
    for (const signature of signatures.slice(0, threshold)) {
        if (signature.form === 'cut short') return 9;
        if (!isGenuine(signature) || !yetToSign.delete(signature.key)) return 413;
    }
}
