// What the replies are made of. A test holds real replies to it, and allows no field that it leaves out.
import { z } from '@hono/zod-openapi';
import { RECORD_KINDS } from '../../../../wrappers/validation/constants';
import { GRADES } from '../../model/comments';
import { WORST_FIRST } from '../../verdict/address';

/** `.nullable()` would make a named schema nullable wherever it is used. */
export const orNull = (schema: z.ZodType): z.ZodType => z.union([schema, z.null()]);

export const whole = z.int().min(0);
export const recordKind = z.enum(RECORD_KINDS);
const hex256 = z.string().regex(/^[0-9a-f]{64}$/);
export const key = hex256.openapi('Key', { description: 'Names a record, or a staked verifier.' });
export const address = z
    .string()
    .regex(/^[A-Za-z0-9_-]{48}$/)
    .openapi('TonAddress');
const hash = hex256.openapi('Hash');
const time = whole.openapi('Time', { description: 'Unix time.' });
const claim = z.string().openapi('Claim', {
    description: 'Whatever its author wrote. Escape it, and do not assume that a URL is http(s).',
});
const status = z.enum(WORST_FIRST).openapi('Status');

/** Some uses of these have a description of their own, which the first would otherwise pass on to all. */
export const REDESCRIBED = { Time: time, Status: status };

export const score = orNull(z.number().min(0)).describe('EigenTrust, to 1. Null with no trusted validators.');

export const share = orNull(z.number().min(0)).describe(
    'Of a trusted validator’s trust, or 0 if too little to count. Null with no trusted validators.',
);
export const staked = z
    .boolean()
    .nullable()
    .describe('Whether the verifier registry lists it now. Null for a wallet, or if unknown.');
const grade = z.enum(GRADES).nullable().describe('What a success rests on.');
const against = z.enum(['listing', 'code']).describe('What a failure refutes.');
const websiteProof = z
    .object({ status: z.enum(['proven', 'not proven', 'not checked']), host: orNull(claim) })
    .openapi('WebsiteProof', {
        description: 'Whether the host that a project names says that the project is its own.',
    });

export const pageOf = (item: z.ZodType): z.ZodObject =>
    z.object({
        items: item.array(),
        next: whole.nullable().describe('The `from` of the next page. Null on the last.'),
    });

export const refusal = z
    .object({ error: z.enum(['bad_request', 'not_found', 'read_only', 'loading', 'internal']), message: z.string() })
    .openapi('Error');

export const freshness = z
    .object({
        asOf: time.describe("When the last whole read of the chain began, less the indexer's lag."),
        ageSeconds: whole,
        stale: z.boolean().describe('The last read failed or is overdue, or the indexer is far behind. Show the age.'),
        indexerLagSeconds: whole.optional().describe('How far the indexer was behind then, if the server uses one.'),
    })
    .openapi('Freshness');

export const meta = z
    .object({
        freshness,
        trust: z
            .object({ keys: key.array(), minShare: z.number(), chosenBy: z.enum(['server', 'request']) })
            .describe(
                'The validators from which trust starts. With none, anyone is counted, and no status is one to rely on.',
            ),
        unreadable: whole.describe('Lost records and entries that could have held a listing.'),
    })
    .openapi('Meta');

export const gap = z.object({ status: z.enum(['missing', 'malformed', 'mismatch']), index: whole }).openapi('Gap');
const author = z
    .object({ address, verifierId: orNull(key) })
    .openapi('Author', { description: 'A wallet, or a staked verifier and its admin.' });

const projectProfile = z
    .object({ title: claim, description: claim, team: claim, repository: claim, website: claim })
    .openapi('ProjectProfile');
const proofVerifier = z
    .object({ name: claim, proofSystem: claim, needsTrustedSetup: z.boolean() })
    .openapi('ProofVerifier');
const validatorProfile = z.object({ name: claim, about: claim, links: claim.array() }).openapi('ValidatorProfile');
const deploymentProfile = z
    .object({
        chain: claim,
        address: claim,
        codeHash: hash,
        deployedAt: time,
        commit: claim,
        explorer: claim,
        artifacts: z.object({ name: claim, url: claim, sha256: hash }).array(),
        instructions: claim,
    })
    .openapi('DeploymentProfile');

export const project = z
    .object({
        key,
        address,
        owner: address,
        heir: orNull(address),
        owners: address.array(),
        profile: orNull(projectProfile),
        proofVerifiers: orNull(proofVerifier).array(),
        deployments: key.array(),
        gaps: gap.array(),
    })
    .openapi('Project');

export const projectWithProof = z.object({ ...project.shape, websiteProof });

export const validator = z
    .object({
        key,
        address,
        author: orNull(author),
        profile: orNull(validatorProfile),
        endorses: key.array(),
        validations: z.object({ deployment: key, index: whole, time }).array(),
        gaps: gap.array(),
    })
    .openapi('Validator');

const deployment = z
    .object({ key, address, project: key, proofVerifier: whole, profile: deploymentProfile, time })
    .openapi('Deployment');

const counts = { successes: whole, failures: whole };
const verdict = z
    .object({
        status,
        ...counts,
        basis: z.enum(['trusted', 'everyone']),
        line: z.string(),
        grade,
        notChecked: z.array(claim).describe('What the latest success of that grade left open.'),
        startsAt: z.enum(['source', 'binary']).nullable().describe('Where a recipe’s evidence starts.'),
        inherited: whole.describe('Of the failures, those logged on other listings.'),
        againstCode: whole,
        provenFlaws: whole.describe('Of those against the code, the ones that a recipe found.'),
        elsewhere: whole.describe('Failures of the address’s other listings that do not reach this one.'),
        unreadable: whole.describe('Entries and records that could not be read, and might change the status.'),
    })
    .openapi('Verdict', { description: 'A listing’s standing, with the failures that reach it from other listings.' });

const contract = z
    .object({
        status: status.describe('That of the listing which speaks for the address.'),
        listingCount: whole,
        gaps: whole.describe('Entries of its listings that cannot be read, and may hold a failure.'),
        uncountedFailures: whole.describe('From validators that do not count.'),
    })
    .openapi('Contract', { description: 'One address on one chain, which any project may list any number of times.' });

const statusToShow = status.describe('The same as that of its verdict.');

export const listing = z
    .object({
        status: statusToShow,
        contract,
        deployment,
        project: z.object({ key, address, owner: address, title: orNull(claim), websiteProof }).nullable(),
        verdict,
    })
    .openapi('Listing');

export const match = z
    .object({
        chain: claim,
        address: claim,
        ...contract.shape,
        status: status.describe('Of the address. For a code hash, only of the listings that have it.'),
        listings: listing.array().describe('The one that gives the status, then the worst nine others.'),
    })
    .openapi('Match');

const finding = z.object({
    validator: key,
    author,
    index: whole,
    time,
    success: z.boolean(),
    comment: claim,
    byOwner: z.boolean().describe('Its author owns the project, or once did. Its success is not counted.'),
    name: orNull(claim),
});

const result = finding
    .extend({ validations: whole, score, share, counted: z.boolean(), grade, against: orNull(against), staked })
    .openapi('Result');

const nanotons = z.string().regex(/^[0-9]+$/);
const bountyTerms = z.object({
    reward: nanotons.describe('Nanotons for each place.'),
    places: whole,
    deadline: time,
    eligible: key.array(),
});

export const deploymentSummary = z.object({
    key,
    status: statusToShow,
    contract,
    deployment,
    project: orNull(project),
    proofVerifier: orNull(proofVerifier).describe('As described when the deployment was listed.'),
    verdict,
    countedFailures: finding
        .extend({ deployment: key, against })
        .array()
        .describe('The oldest 50 that the verdict rests on.'),
    otherListings: z.object({ key, time, verdict }).array().describe('By the same project.'),
    ...counts,
    results: pageOf(result),
    bounties: bountyTerms
        .extend({
            index: whole,
            funder: address,
            placesLeft: whole,
            paid: key.array(),
            shortfall: nanotons.describe('What it lacks of one reward.'),
        })
        .array(),
    gaps: gap.array(),
});

const ofKind = (kinds: string[], fields: z.ZodRawShape = {}) => z.object({ kind: z.enum(kinds), ...fields });
const change = z
    .discriminatedUnion('kind', [
        ofKind(['createProject'], { id: key, profile: projectProfile }),
        ofKind(['describeProject'], { profile: projectProfile }),
        ofKind(['describeProofVerifier'], { number: whole, profile: proofVerifier }),
        ofKind(['addDeployment'], { proofVerifier: whole, profile: deploymentProfile }),
        ofKind(['offerOwnership'], { heir: address }),
        ofKind(['acceptOwnership']),
        ofKind(['registerValidator', 'describeValidator'], { profile: validatorProfile }),
        ofKind(['endorse'], { validator: key, endorsed: z.boolean() }),
        ofKind(['validate'], { deployment: key, success: z.boolean(), comment: claim, bounties: whole.array() }),
        ofKind(['fundBounty'], { terms: bountyTerms }),
        ofKind(['pointer'], { recordKind, recordKey: key, index: whole }),
    ])
    .openapi('Change');

export const entry = z
    .object({ status: z.enum(['ok']), index: whole, time, author, change, hash, previous: hash })
    .openapi('Entry');
