import fc from 'fast-check';
import { ModelTest } from '../../support/model-test/runner';
import { PRICE_LISTS } from '../../support/prices';
import { Setup, ValidationSequence } from './sequence';
import { Step, step } from './steps';

const refusals = (what: string, ...codes: number[]) => codes.map((code) => `${what} refused with ${code}`);
const BY_ANYONE = ['registerValidator', 'describeValidator', 'endorse', 'validate'];
const BY_OWNERS = ['describeProject', 'describeProofVerifier', 'addDeployment', 'offerOwnership', 'acceptOwnership'];

/** A short run often misses these, so only the soak must reach them. */
export const RARE_OUTCOMES = [
    ...['describeValidator', 'endorse'].map((kind) => `${kind} by a staked verifier`),
    ...refusals('forward', 411, 413),
    ...refusals('write', 464, 510),
    ...refusals('forged open', 501),
    'claim found no account',
    'paid in the last second',
];

export const validationModel: ModelTest<Setup, Step> = {
    name: 'validation',
    outcomes: [
        ...['createProject', 'fundBounty', ...BY_OWNERS, ...BY_ANYONE].map((kind) => `${kind} by a wallet`),
        ...['registerValidator', 'validate'].map((kind) => `${kind} by a staked verifier`),
        ...refusals('write', 465, 500, 502, 503, 509),
        ...refusals('relay', 505),
        'relay found no account',
        'write found no account',
        ...refusals('forged write', 460),
        ...['relay', 'pointer', 'store', 'claim'].flatMap((op) => refusals(`forged ${op}`, 501)),
        'paid a wallet',
        'paid a staked verifier',
        ...refusals('claim', 511, 514),
        ...refusals('claim that lost a race', 512, 513, 514),
        'bounty closed',
        ...refusals('close', 513, 515),
        'refunded after a bounce',
        'overtook an older message',
        'read a superseded result',
        "read an owner's result",
        'read a dispute',
        ...RARE_OUTCOMES,
    ],
    setup: fc.record({
        prices: fc.constantFrom(...PRICE_LISTS),
        populated: fc.constantFrom(true, true, true, true, false),
    }),
    step,
    longestSequence: 200,
    start: ValidationSequence.start,
};
