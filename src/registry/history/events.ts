// What a registry did for one verifier, from the transactions that it took.
import type { Address, Cell, Slice, Transaction } from '@ton/core';
import { verifySignature } from '../../../wrappers/common/ed25519';
import { Limit, Op } from '../../../wrappers/registry/constants';
import { type MessageDescription, parseDescription } from '../../../wrappers/registry/description';
import { loadSettings, type VerifierSettings } from '../../../wrappers/registry/settings';
import type { ChainNode } from '../../chain/node/chain-node';
import { MissingHistoryError } from '../../chain/node/errors';
import { History } from '../../chain/node/history';
import { receiptOf } from '../../chain/outcome/receipt';
import { toHex } from '../../input/bytes';

export interface Forward {
    kind: 'forward';
    hash: string;
    /** `null` if it is in a library cell, which the contract follows and a transaction does not hold. */
    description: MessageDescription | null;
    /** The keys whose signatures verify. */
    signers: string[];
    /** Whether a library cell may hold more of them. */
    hidesSigners: boolean;
}

type Deed = Forward | { kind: 'update'; settings: VerifierSettings | null } | { kind: 'exit' };
export type RegistryEvent = Deed & { time: number; transaction: string; from: Address };

export interface Events {
    /** Oldest first. */
    events: RegistryEvent[];
    /** If the node lacks some of the transactions: nothing is known of the time before this. */
    unreadBefore: number | null;
}

export async function readEvents(
    node: ChainNode,
    registry: Address,
    verifierId: bigint,
    since: number,
): Promise<Events> {
    const events: RegistryEvent[] = [];
    const { last } = await node.account(registry);
    let oldest: number | undefined;
    try {
        await new History(node).find(registry, { last, afterLt: 0n }, (transaction) => {
            oldest = transaction.now;
            const event = oldest >= since && eventOf(transaction, verifierId);
            events.push(...(event ? [event] : []));
            return oldest < since;
        });
    } catch (error) {
        if (!(error instanceof MissingHistoryError) || oldest === undefined) {
            throw error;
        }
        return { events: events.reverse(), unreadBefore: oldest };
    }
    return { events: events.reverse(), unreadBefore: null };
}

export function eventOf(transaction: Transaction, verifierId: bigint): RegistryEvent | null {
    const { inMessage, now: time } = transaction;
    if (inMessage?.info.type !== 'internal' || inMessage.info.bounced || receiptOf(transaction).exitCode !== 0) {
        return null;
    }
    const deed = orNull(() => deedOf(inMessage.body.beginParse(), verifierId));
    return deed && { ...deed, time, transaction: toHex(transaction.hash()), from: inMessage.info.src };
}

/** It asks no more of a message than the contract does, or a thief could word a forward so that it is not listed. */
function deedOf(body: Slice, verifierId: bigint): Deed | null {
    const op = body.loadUint(32);
    body.skip(64);
    if (op === Op.forwardMessage) {
        const cell = body.loadRef();
        if (!cell.isExotic && cell.beginParse().loadUintBig(256) !== verifierId) {
            return null;
        }
        const description = orNull(() => parseDescription(cell));
        return { kind: 'forward', hash: toHex(cell.hash()), description, ...signersOf(body.loadRef(), cell.hash()) };
    }
    if (body.loadUintBig(256) !== verifierId) {
        return null;
    }
    if (op === Op.updateVerifier) {
        return { kind: 'update', settings: orNull(() => loadSettings(body)) };
    }
    return op === Op.removeVerifier ? { kind: 'exit' } : null;
}

/** The contract reads no further than the threshold, so the sender can put anything after that. */
function signersOf(first: Cell, hash: Buffer): Pick<Forward, 'signers' | 'hidesSigners'> {
    const signers = new Set<string>();
    let link: Cell | undefined = first;
    for (let read = 0; link && !link.isExotic && link.bits.length >= 768 && read < Limit.keys; read++) {
        const slice = link.beginParse();
        const [signature, publicKey] = [slice.loadBuffer(64), slice.loadBuffer(32)];
        if (verifySignature(hash, signature, publicKey)) {
            signers.add(toHex(publicKey));
        }
        link = link.refs[0];
    }
    return { signers: [...signers], hidesSigners: link?.isExotic ?? false };
}

function orNull<T>(read: () => T): T | null {
    try {
        return read();
    } catch {
        return null;
    }
}
