import { toNano } from '@ton/core';
import fc from 'fast-check';
import { ModelTest } from '../../support/model-test/runner';
import { PRICE_LISTS } from '../../support/prices';
import { RegistrySequence, Setup } from './sequence';
import { Step, step } from './steps';

const NAMES = ['a', 'acme', 'orbs.com', 'проверка', 'n'.repeat(32), 'b', 'c', 'd', 'e', 'f'];

const refusals = (op: string, ...codes: number[]) => codes.map((code) => `${op} refused with ${code}`);

const setup = (bystanders: number, stakes: string[]) =>
    fc.record({
        prices: fc.constantFrom(...PRICE_LISTS),
        stake: fc.constantFrom(...stakes.map(toNano)),
        reserve: fc.constantFrom(toNano('0.003'), toNano(1)),
        names: fc.shuffledSubarray(NAMES, { minLength: 2, maxLength: 3 }),
        bystanders: fc.constant(bystanders),
    });

/** Up to three verifiers. Decades of rent eat the whole of the smallest stake, and part of the next. */
export const registryModel: ModelTest<Setup, Step> = {
    name: 'registry',
    outcomes: [
        'registered',
        'updated',
        'removed',
        'removed, sharing a shortfall',
        'forwarded',
        'refunded, target refused',
        'refunded, target missing',
        'topped up',
        ...refusals('update', 9, 401, 402, 410, 420, 421),
        ...refusals('remove', 9, 401, 404, 410),
        ...refusals('forward', 9, 404, 411, 412, 413, 414),
        ...refusals('unknown', 0xffff),
        ...refusals('verified', 0xffff),
        'too poor to run',
        'out of gas',
        'too poor to send on',
        'too little above the stake',
        'no such workchain',
        'frozen by rent',
        'value of a failure bounced',
        'value of a failure kept',
        'time passed',
        'exit tried on a copy',
    ],
    setup: setup(0, ['0.05', '2', '1000']),
    step,
    longestSequence: 100,
    start: RegistrySequence.start,
};

/** The same steps, with one place left in the registry. */
export const crowdedRegistryModel: ModelTest<Setup, Step> = {
    ...registryModel,
    name: 'crowded-registry',
    outcomes: ['registered', 'update refused with 419', 'exit tried on a copy'],
    setup: setup(99, ['1000']),
};
