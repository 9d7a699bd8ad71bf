// Where the coins of a write went. In nanotons, attached = returned + (fees - walletFees) + the sum of `kept`.
import type { Address, Transaction } from '@ton/core';
import { formatTon } from './outcome';
import { receiptOf } from './receipt';
import { stepsOf, type Trace } from './trace';

/** What coins that stay in an account are, and what they were when they leave it. */
const PARTS = {
    stake: ['staked', 'of stake released'],
    rent: ['of prepaid rent', 'of prepaid rent released'],
    escrow: ['in escrow, with its rent', 'from escrow'],
    target: ['kept by the target', 'from the target'],
    others: ['left with other accounts', 'from other accounts'],
} as const;

export type Part = keyof typeof PARTS;

/** Names what an account keeps, from the first message that it got and the write's own message. */
export type KeptAs = (step: Trace, root: Trace) => Part;

export interface Cost {
    attached: bigint;
    /** What reached the payer again. */
    returned: bigint;
    /** What the network took along the way, rent apart. The emulation of a wallet app leaves out the app's own. */
    fees: bigint;
    /** The part of `fees` that the payer's wallet paid for sending and receiving, on top of what it attached. */
    walletFees: bigint;
    /** What stayed in other accounts. Below 0 for coins that they gave up. */
    kept: Partial<Record<Part, bigint>>;
}

export const NO_COST: Cost = { attached: 0n, returned: 0n, fees: 0n, walletFees: 0n, kept: {} };

/** For a write whose coins are meant to stay with the account that it is sent to. */
export function keptByFirst(part: Part): KeptAs {
    return (step, root) => (step === root ? part : 'others');
}

/** `payment` is the transaction of the payer's own wallet, where there is one. */
export function costOf(
    payer: Address,
    payment: Transaction | null,
    root: Trace | null,
    keptAs: KeptAs = () => 'others',
): Cost {
    const paid = payment ? receiptOf(payment).fees : 0n;
    const cost = { ...NO_COST, attached: root?.value ?? 0n, fees: paid, walletFees: paid, kept: {} as Cost['kept'] };
    const partOf = new Map<string, Part>();

    function add(step: Trace): void {
        const { to, value, children } = step;
        // What the payer refuses bounces away from it again.
        if (to.equals(payer) && !children.some(({ bounced }) => bounced)) {
            const fees = sum(stepsOf(step).map(feesOf));
            cost.returned += value;
            cost.fees += fees;
            cost.walletFees += fees;
            return;
        }
        const part = partOf.get(to.toRawString()) ?? keptAs(step, root as Trace);
        partOf.set(to.toRawString(), part);
        cost.fees += feesOf(step);
        cost.kept[part] = (cost.kept[part] ?? 0n) + value - feesOf(step) - sentOn(step);
        children.forEach(add);
    }

    if (root) {
        add(root);
    }
    return { ...cost, kept: Object.fromEntries(Object.entries(cost.kept).filter(([, amount]) => amount !== 0n)) };
}

export function addCosts(costs: Cost[]): Cost {
    const total = (field: Exclude<keyof Cost, 'kept'>) => sum(costs.map((cost) => cost[field]));
    const parts = (Object.keys(PARTS) as Part[]).filter((part) => costs.some(({ kept }) => part in kept));
    return {
        attached: total('attached'),
        returned: total('returned'),
        fees: total('fees'),
        walletFees: total('walletFees'),
        kept: Object.fromEntries(parts.map((part) => [part, sum(costs.map(({ kept }) => kept[part] ?? 0n))])),
    };
}

/** A sum that balances to the nanoton, after `label`; then what the wallet pays besides, if that is known. */
export function costLines(label: string, { attached, returned, fees, walletFees, kept }: Cost): string[] {
    const sources = [`${formatTon(attached)} attached`];
    const uses = [`${formatTon(returned)} back`, `${formatTon(fees - walletFees)} in network fees`];
    for (const [part, amount] of Object.entries(kept) as [Part, bigint][]) {
        const [staying, leaving] = PARTS[part];
        (amount > 0n ? uses : sources).push(
            amount > 0n ? `${formatTon(amount)} ${staying}` : `${formatTon(-amount)} ${leaving}`,
        );
    }
    const own = walletFees > 0n ? [`The wallet's own fees are another ${formatTon(walletFees)}.`] : [];
    return [`${label}: ${sources.join(' + ')} = ${uses.join(' + ')}.`, ...own];
}

/** A bounce off an account that does not exist has no transaction to read, and keeps nothing. */
function feesOf(step: Trace): bigint {
    if (step.transaction) {
        return receiptOf(step.transaction).fees;
    }
    return step.children.length > 0 ? step.value - sentOn(step) : 0n;
}

function sentOn({ children }: Trace): bigint {
    return sum(children.map(({ value }) => value));
}

function sum(amounts: bigint[]): bigint {
    return amounts.reduce((total, amount) => total + amount, 0n);
}
