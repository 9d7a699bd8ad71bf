// The JSON Schema of every reply. A test holds real replies to it, and allows no field that it leaves out.
import { RECORD_KINDS } from '../../../../wrappers/validation/constants';
import { WORST_FIRST } from '../standing';

export type Schema = Record<string, unknown>;

const described = (schema: Schema, description: string): Schema => ({ ...schema, description });
const oneOf = (...values: readonly string[]): Schema => ({ type: 'string', enum: values });

export const ref = (name: string): Schema => ({ $ref: `#/components/schemas/${name}` });
export const list = (items: Schema): Schema => ({ type: 'array', items });
export const nullable = (schema: Schema): Schema => ({ anyOf: [schema, { type: 'null' }] });
export const object = (properties: Record<string, Schema>): Schema => ({
    type: 'object',
    properties,
    required: Object.keys(properties),
});

export const text: Schema = { type: 'string' };
export const whole: Schema = { type: 'integer', minimum: 0 };
export const flag: Schema = { type: 'boolean' };
export const recordKind = oneOf(...RECORD_KINDS);
export const [key, address] = [ref('Key'), ref('TonAddress')];
const [claim, hash, time, gaps] = [ref('Claim'), ref('Hash'), ref('Time'), list(ref('Gap'))];
const score = described(nullable({ type: 'number', minimum: 0 }), 'EigenTrust, to 1. Null with no trusted validators.');

export const pageOf = (item: Schema): Record<string, Schema> => ({
    items: list(item),
    next: described(nullable(whole), 'The `from` of the next page. Null on the last.'),
});

const change = (kinds: string[], fields: Record<string, Schema> = {}) => object({ kind: oneOf(...kinds), ...fields });
const counts = { successes: whole, failures: whole };
const bountyTerms = {
    reward: { type: 'string', pattern: '^[0-9]+$', description: 'Nanotons for each place.' },
    places: whole,
    deadline: time,
    eligible: list(key),
};
const deployment = { key, address, project: key, proofVerifier: whole, profile: ref('DeploymentProfile'), time };
const validator = {
    key,
    address,
    author: nullable(ref('Author')),
    profile: nullable(ref('ValidatorProfile')),
    endorses: list(key),
    validations: list(object({ deployment: key, index: whole, time })),
    gaps,
};
const contract = {
    status: described(ref('Status'), 'The worst of all its listings. One with no results is the last to count.'),
    listingCount: whole,
    gaps: described(whole, 'Entries of its listings that cannot be read, and may hold a failure.'),
    uncountedFailures: described(whole, 'By a project’s owner, or from outside the trusted validators.'),
};
const statusToShow = described(ref('Status'), 'The one to show: the listing’s own, or a worse one of its contract.');

export const DEPLOYMENT_SUMMARY = {
    key,
    status: statusToShow,
    contract: ref('Contract'),
    deployment: ref('Deployment'),
    project: nullable(ref('Project')),
    proofVerifier: described(nullable(ref('ProofVerifier')), 'As described when the deployment was listed.'),
    verdict: ref('Verdict'),
    otherListings: described(list(object({ key, time, verdict: ref('Verdict') })), 'By the same project.'),
    ...counts,
    results: object(pageOf(ref('Result'))),
    bounties: list(object({ ...bountyTerms, index: whole, funder: address, placesLeft: whole, paid: list(key) })),
    gaps,
};

export const PROJECT = {
    key,
    address,
    owner: address,
    heir: nullable(address),
    owners: list(address),
    profile: nullable(ref('ProjectProfile')),
    proofVerifiers: list(nullable(ref('ProofVerifier'))),
    deployments: list(key),
    gaps,
};

export const SCORED_VALIDATOR = { ...validator, score };

export const SCHEMAS: Record<string, Schema> = {
    Key: { type: 'string', pattern: '^[0-9a-f]{64}$', description: 'Names a record, or a staked verifier.' },
    Hash: { type: 'string', pattern: '^[0-9a-f]{64}$' },
    TonAddress: { type: 'string', pattern: '^[A-Za-z0-9_-]{48}$' },
    Time: described(whole, 'Unix time.'),
    Claim: described(text, 'Whatever its author wrote. Escape it, and do not assume that a URL is http(s).'),
    Status: oneOf(...WORST_FIRST),
    Error: object({ error: oneOf('bad_request', 'not_found', 'read_only', 'loading', 'internal'), message: text }),
    Freshness: object({
        asOf: described(time, 'When the last whole read of the chain began.'),
        ageSeconds: whole,
        stale: described(flag, 'The last read failed or is overdue. Show the age.'),
    }),
    Meta: object({
        freshness: ref('Freshness'),
        trust: described(
            object({ keys: list(key), chosenBy: oneOf('server', 'request') }),
            'The validators from which scores start. With none, anyone is counted.',
        ),
        unreadable: described(whole, 'Lost records and entries that could have held a listing.'),
    }),
    Gap: object({ status: oneOf('missing', 'malformed', 'mismatch'), index: whole }),
    Author: described(object({ address, verifierId: nullable(key) }), 'A wallet, or a staked verifier and its admin.'),
    ProjectProfile: object({ title: claim, description: claim, team: claim, repository: claim, website: claim }),
    ProofVerifier: object({ name: claim, proofSystem: claim, needsTrustedSetup: flag }),
    DeploymentProfile: object({
        chain: claim,
        address: claim,
        codeHash: hash,
        deployedAt: time,
        commit: claim,
        explorer: claim,
        artifacts: list(object({ name: claim, url: claim, sha256: hash })),
        instructions: claim,
    }),
    ValidatorProfile: object({ name: claim, about: claim, links: list(claim) }),
    Project: object(PROJECT),
    Validator: object(validator),
    Deployment: object(deployment),
    Verdict: described(
        object({ status: ref('Status'), ...counts, basis: oneOf('trusted', 'everyone'), line: text }),
        'Of one listing alone. Do not show it without the status of its contract.',
    ),
    Contract: described(object(contract), 'One address on one chain, which any project may list any number of times.'),
    Listing: object({
        status: statusToShow,
        contract: ref('Contract'),
        deployment: ref('Deployment'),
        project: nullable(object({ key, address, owner: address, title: nullable(claim) })),
        verdict: ref('Verdict'),
    }),
    Match: object({
        chain: claim,
        address: claim,
        ...contract,
        status: described(
            ref('Status'),
            'Of the contract, but a code hash is validated only by a listing that has it.',
        ),
        listings: described(list(ref('Listing')), 'The one that gives the status, then the worst nine others.'),
    }),
    Result: object({
        validator: key,
        author: ref('Author'),
        index: whole,
        time,
        success: flag,
        comment: claim,
        byOwner: described(flag, 'Its author owns the project, or once did. It is not counted.'),
        name: nullable(claim),
        validations: whole,
        score,
    }),
    Entry: object({
        status: oneOf('ok'),
        index: whole,
        time,
        author: ref('Author'),
        change: ref('Change'),
        hash,
        previous: hash,
    }),
    Change: {
        oneOf: [
            change(['createProject'], { id: key, profile: ref('ProjectProfile') }),
            change(['describeProject'], { profile: ref('ProjectProfile') }),
            change(['describeProofVerifier'], { number: whole, profile: ref('ProofVerifier') }),
            change(['addDeployment'], { proofVerifier: whole, profile: ref('DeploymentProfile') }),
            change(['offerOwnership'], { heir: address }),
            change(['acceptOwnership']),
            change(['registerValidator', 'describeValidator'], { profile: ref('ValidatorProfile') }),
            change(['endorse'], { validator: key, endorsed: flag }),
            change(['validate'], { deployment: key, success: flag, comment: claim, bounties: list(whole) }),
            change(['fundBounty'], { terms: object(bountyTerms) }),
            change(['pointer'], { recordKind, recordKey: key, index: whole }),
        ],
    },
};
