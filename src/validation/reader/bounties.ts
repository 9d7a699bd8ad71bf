// A deployment's bounties. Anyone can fund one with a nanoton, so most of them must cost a warm read no request.
import type { Address } from '@ton/core';
import { ValidationLimit } from '../../../wrappers/validation/constants';
import type { BountyTerms } from '../../../wrappers/validation/types';
import { entriesOf, type Log } from './log';
import type { View } from './view';

export interface Bounty extends BountyTerms {
    /** In the deployment's log. A validation claims it by this. */
    index: number;
    funder: Address;
    /** 0 once every place is paid or it is closed, and if its contract cannot be read. */
    placesLeft: number;
    /** The keys of the validators that it has paid. */
    paid: bigint[];
    /** What rent has taken of one reward, in nanotons. While it is above 0, a claim fails unless it is topped up. */
    shortfall: bigint;
}

export type Offer = Omit<Bounty, 'placesLeft' | 'paid' | 'shortfall'>;

/** How many of a deployment's open bounties every read asks for, the richest first. */
const ALWAYS_READ = 16;

/** What the log itself says, with no request. */
export function offersIn({ items }: Log): Offer[] {
    return entriesOf(items, 'fundBounty').map(({ index, author, change }) => ({
        ...change.terms,
        index,
        funder: author.address,
    }));
}

export async function readBounty(view: View, log: Log, offer: Offer, reuse?: 'remembered'): Promise<Bounty> {
    const {
        placesLeft = 0,
        paid = [],
        balance = 0n,
    } = (await view.source.bounty(log.address, offer.index, reuse)) ?? {};
    return {
        ...offer,
        placesLeft,
        paid,
        shortfall: placesLeft > 0 && balance < offer.reward ? offer.reward - balance : 0n,
    };
}

/** All of them. Of those that have ended or pay least, a read asks again for one, in turn. */
export async function bountiesIn(view: View, log: Log): Promise<Bounty[]> {
    const offers = offersIn(log);
    const now = view.source.now();
    const fresh = new Set(richestFirst(offers.filter(({ deadline }) => deadline >= now)).slice(0, ALWAYS_READ));
    const rest = offers.filter((offer) => !fresh.has(offer));
    const inTurn = rest[view.source.turn(log.address.toRawString()) % rest.length];
    return view.map(offers, (offer) =>
        readBounty(view, log, offer, fresh.has(offer) || offer === inTurn ? undefined : 'remembered'),
    );
}

/** As many as one result may claim. It asks only for those that the terms leave open to the validator. */
export async function claimableIn(view: View, log: Log, validator: bigint, now: number): Promise<Bounty[]> {
    const claimable: Bounty[] = [];
    for (const offer of richestFirst(offersIn(log).filter((each) => isOpenTo(each, validator, now)))) {
        const bounty = await readBounty(view, log, offer);
        if (
            bounty.placesLeft > 0 &&
            !bounty.paid.includes(validator) &&
            claimable.push(bounty) === ValidationLimit.claims
        ) {
            break;
        }
    }
    return claimable;
}

export function isOpenTo({ deadline, eligible }: Offer, validator: bigint, now: number): boolean {
    return deadline >= Math.floor(now) && eligible.includes(validator);
}

function richestFirst(offers: Offer[]): Offer[] {
    return offers.toSorted((a, b) => Number(b.reward - a.reward));
}
