// One change of each kind, in an everyday size and in the largest.
import { toNano } from '@ton/core';
import { type BountyTerms, type Change, ValidationLimit as Limit } from '../../../src/validation';
import { START_TIME } from '../../support/chain';
import { sha256, testAddress } from '../../support/keys';
import { DEPLOYMENT, PROJECT, PROOF_VERIFIER, VALIDATOR } from './samples';

export type ChangeKind = Change['kind'];
export type Changes = { [Kind in ChangeKind]: Change & { kind: Kind } };

export const HEIR = testAddress('heir');
export const TERMS: BountyTerms = { reward: toNano(2), places: 2, deadline: START_TIME + 1000, eligible: [1n, 2n, 3n] };

export const times = <Item>(length: number, item: (index: number) => Item) =>
    Array.from({ length }, (_, index) => item(index));

/** No two of its cells are alike, nor like those of another label's, so that none is stored only once. */
export const filler = (label: string, length: number) =>
    times(Math.ceil(length / 64), (index) => sha256(`${label}/${index}`).toString('hex'))
        .join('')
        .slice(0, length);

/** `deployment` is the key of the one to validate. None is among what `deployPopulated` has written. */
export function sampleChanges(deployment = 7n): Changes {
    return {
        createProject: { kind: 'createProject', id: 2n, profile: PROJECT },
        describeProject: { kind: 'describeProject', profile: PROJECT },
        describeProofVerifier: { kind: 'describeProofVerifier', number: 1, profile: PROOF_VERIFIER },
        addDeployment: { kind: 'addDeployment', proofVerifier: 0, profile: { ...DEPLOYMENT, chain: 'eip155:10' } },
        offerOwnership: { kind: 'offerOwnership', heir: HEIR },
        acceptOwnership: { kind: 'acceptOwnership' },
        registerValidator: { kind: 'registerValidator', profile: VALIDATOR },
        describeValidator: { kind: 'describeValidator', profile: VALIDATOR },
        endorse: { kind: 'endorse', validator: 5n, endorsed: true },
        validate: { kind: 'validate', deployment, success: true, comment: '', bounties: [] },
        fundBounty: { kind: 'fundBounty', terms: TERMS },
    };
}

/** Every text and list at its limit. The validation claims the bounties at 1 to 4. */
export function largestChanges(deployment = 7n): Changes {
    const texts = <Name extends string>(limits: Record<Name, number>, label = '') =>
        Object.fromEntries(
            Object.entries<number>(limits).map(([name, length]) => [name, filler(label + name, length)]),
        ) as Record<Name, string>;
    const { name, url, description, team, proofSystem, chain, address, commit, instructions, about, comment } = Limit;
    const project = texts({ title: name, description, team, repository: url, website: url });
    const validator = { ...texts({ name, about }), links: times(Limit.links, (index) => filler(`${index}`, url)) };
    const artifacts = times(Limit.artifacts, (index) => ({
        ...texts({ name, url }, `${index}`),
        sha256: sha256(`${index}`),
    }));
    const samples = sampleChanges(deployment);
    return {
        ...samples,
        createProject: { ...samples.createProject, profile: project },
        describeProject: { ...samples.describeProject, profile: project },
        describeProofVerifier: {
            ...samples.describeProofVerifier,
            profile: { ...texts({ name, proofSystem }), needsTrustedSetup: false },
        },
        addDeployment: {
            ...samples.addDeployment,
            profile: { ...DEPLOYMENT, ...texts({ chain, address, commit, explorer: url, instructions }), artifacts },
        },
        registerValidator: { ...samples.registerValidator, profile: validator },
        describeValidator: { ...samples.describeValidator, profile: validator },
        validate: { ...samples.validate, ...texts({ comment }), success: false, bounties: [1, 2, 3, 4] },
        fundBounty: {
            kind: 'fundBounty',
            terms: { ...TERMS, places: Limit.eligible, eligible: times(Limit.eligible, BigInt) },
        },
    };
}
