// What the validation registry should charge: the bounds in prices.fc, at prices that TypeScript reads from the config.
import { Cell } from '@ton/core';
import { Blockchain } from '@ton/sandbox';
import { ValidationLimit as Limit } from '../../../src/validation';
import { forwardingFee, gasFee, parsePrices, rentFee, Size, sizeOf } from '../../../wrappers/common/prices';
import { START_TIME } from '../../support/chain';
import { funcConstants } from '../../support/func-constants';

export const TWENTY_YEARS = 20 * 365.25 * 24 * 3600;

const bounds = (prefix: string) => funcConstants('validation/record/prices.fc', prefix) as Record<string, number>;
const sizeBound = (prefix: string) => bounds(prefix) as unknown as Size;

export const GAS = bounds('gas');
export const LATER_MESSAGES = bounds('count').laterMessages;
export const SIZE = {
    record: sizeBound('record'),
    guarded: sizeBound('guarded'),
    entry: sizeBound('entry'),
    bounty: sizeBound('bounty'),
};

export const plus = (size: Size, more: Size, count = 1): Size => ({
    cells: size.cells + count * more.cells,
    bits: size.bits + count * more.bits,
});

function priceList(config: Cell) {
    const { basechain } = parsePrices(config, START_TIME);
    const gas = (units: number) => gasFee(basechain, units);
    const forwarding = (size: Size) => forwardingFee(basechain, size);
    const rent = (size: Size) => rentFee(basechain, size, TWENTY_YEARS);

    const endowment = (account: Size) => (change: Cell) => rent(plus(account, sizeOf([change]))) + gas(GAS.fill);
    const entry = endowment(SIZE.entry);
    const record = (guardedMessages = 0) => rent(plus(SIZE.record, SIZE.guarded, guardedMessages));
    const hop = (change: Cell) => forwarding(plus(SIZE.record, sizeOf([change]))) + gas(GAS.laterHop);
    const relay = (change: Cell) => record(Limit.guard) + 2n * entry(change) + BigInt(LATER_MESSAGES) * hop(change);
    return {
        gas,
        forwarding,
        entry,
        bounty: endowment(SIZE.bounty),
        record,
        claim: gas(GAS.claim) + 2n * forwarding(SIZE.entry),
        hop,
        relay,
        /** Without a bounty's escrow. */
        write: (change: Cell) => record(Limit.guard) + gas(GAS.firstHop) + hop(change) + relay(change),
    };
}

const lists = new Map<string, ReturnType<typeof priceList>>();

/** At the chain's prices of the moment. */
export function pricesOn(chain: Blockchain) {
    if (!lists.has(chain.configBase64)) {
        lists.set(chain.configBase64, priceList(chain.config));
    }
    return lists.get(chain.configBase64);
}
