import { beginCell, Cell } from '@ton/core';
import { buildChange, buildWrite } from '../../../src/validation';
import { bytesToBigInt } from '../../../wrappers/common/cells';
import { buildCloseBounty } from '../../../wrappers/validation/messages';
import { send } from '../../support/chain';
import '../../support/equality';
import { ADMIN, SENDER, STRANGER } from '../../support/registry';
import { loadSchema } from '../../support/tlb';
import { deployPopulated, FUNDER, OWNER, PopulatedFixture, QUERY_ID, validationCode } from '../support/fixture';
import { ChangeKind, HEIR, sampleChanges, TERMS } from '../support/changes';
import { authorCell, CLOSE_BOUNTY } from '../support/outcomes';
import { DEPLOYMENT, PROJECT, PROOF_VERIFIER, VALIDATOR } from '../support/samples';

const { decode } = loadSchema('validation-registry.tlb');

// What the generated codec should give for the wrappers' values.
const maybe = (value?: unknown) => (value === undefined ? { kind: 'Maybe_nothing' } : { kind: 'Maybe_just', value });
const tlbText = (text: string) => ({ kind: 'Text', bytes: beginCell().storeStringTail(text).endCell() });
const tlbList = (nodes: object[]) => nodes.reduceRight((next, node) => ({ ...node, next: maybe(next) }), undefined);
const tlbTexts = (...texts: string[]) => tlbList(texts.map((text) => ({ kind: 'Texts', text: tlbText(text) })));
const tlbKeys = (keys: bigint[]) => tlbList(keys.map((key) => ({ kind: 'ValidatorKeys', key })));

const projectTexts = tlbTexts(PROJECT.title, PROJECT.description, PROJECT.team, PROJECT.repository, PROJECT.website);
const validatorTexts = tlbTexts(VALIDATOR.name, VALIDATOR.about, ...VALIDATOR.links);
const [artifact] = DEPLOYMENT.artifacts;
const changes = sampleChanges();
changes.validate = { ...changes.validate, success: false, comment: 'Why '.repeat(50), bounties: [3, 9] };

const DECODED: Record<ChangeKind, object> = {
    createProject: { kind: 'Change_create_project', id: 2n, texts: projectTexts },
    describeProject: { kind: 'Change_describe_project', texts: projectTexts },
    describeProofVerifier: {
        kind: 'Change_describe_proof_verifier',
        number: 1,
        needs_trusted_setup: { value: true },
        texts: tlbTexts(PROOF_VERIFIER.name, PROOF_VERIFIER.proofSystem),
    },
    addDeployment: {
        kind: 'Change_add_deployment',
        proof_verifier: 0,
        code_hash: bytesToBigInt(DEPLOYMENT.codeHash),
        deployed_at: DEPLOYMENT.deployedAt,
        texts: tlbTexts(
            'eip155:10',
            DEPLOYMENT.address,
            DEPLOYMENT.commit,
            DEPLOYMENT.explorer,
            DEPLOYMENT.instructions,
        ),
        artifacts: maybe(
            tlbList([{ sha256: bytesToBigInt(artifact.sha256), texts: tlbTexts(artifact.name, artifact.url) }]),
        ),
    },
    offerOwnership: { kind: 'Change_offer_ownership', heir: HEIR },
    acceptOwnership: { kind: 'Change_accept_ownership' },
    registerValidator: { kind: 'Change_register_validator', texts: validatorTexts },
    describeValidator: { kind: 'Change_describe_validator', texts: validatorTexts },
    endorse: { kind: 'Change_endorse', validator: 5n, endorsed: { value: true } },
    validate: {
        kind: 'Change_validate',
        deployment: 7n,
        success: { value: false },
        bounties: [3, 9],
        comment: tlbText(changes.validate.comment),
    },
    fundBounty: { kind: 'Change_fund_bounty', ...TERMS, eligible: tlbKeys(TERMS.eligible) },
};

describe("the wrappers' cells", () => {
    test.each(Object.keys(changes))('a write of %s', (kind) => {
        expect(decode('ValidationMsgBody', buildWrite(changes[kind], QUERY_ID))).toMatchObject({
            kind: 'ValidationMsgBody_write',
            query_id: QUERY_ID,
            change: DECODED[kind],
        });
    });

    test('close_bounty', () => {
        const decoded = decode('ValidationMsgBody', buildCloseBounty(QUERY_ID));
        expect(decoded).toEqual({ kind: 'ValidationMsgBody_close_bounty', query_id: QUERY_ID });
    });
});

describe("the contracts' cells", () => {
    let fixture: PopulatedFixture;
    let sent: Cell[];
    const stored = async (type: string, { address }) => decode(type, await fixture.verifiers.storage(address));
    const acme = () => ({ address: ADMIN, verifier_id: maybe(fixture.acme.author.verifierId) });
    const bounty = () => fixture.root.bounty(fixture.deployment.address, 1);
    const funding = () => ({ ...DECODED.fundBounty, eligible: tlbKeys([1n, fixture.acme.key]) });

    beforeAll(async () => {
        fixture = await deployPopulated();
        const { chain, deployment } = fixture;
        const terms = { ...TERMS, eligible: [1n, fixture.acme.key] };
        const validation = { ...changes.validate, deployment: deployment.key, bounties: [1, 1] };
        const outcomes = [
            await fixture.write(FUNDER, deployment, { kind: 'fundBounty', terms }),
            await fixture.writeAs(fixture.acme.author, fixture.acme, validation),
            await fixture.write(OWNER, fixture.project, changes.offerOwnership),
        ];
        chain.now = TERMS.deadline + 1;
        outcomes.push(await send(chain, { from: STRANGER, to: bounty().address, body: CLOSE_BOUNTY }));
        const messages = outcomes.flatMap(({ all }) => all.flatMap(({ out }) => out));
        sent = messages.filter(({ bounced }) => !bounced).map(({ body }) => body);
    });

    test('every message', () => {
        const isExcesses = (body: Cell) => body.beginParse().loadUint(32) === 0xd53276db;
        const decoded = sent.map((body) => decode(isExcesses(body) ? 'Excesses' : 'ValidationMsgBody', body));
        const ofKind = (name: string) => decoded.filter(({ kind }) => kind.endsWith(name));
        const { acme: validator, deployment } = fixture;

        expect(ofKind('relay')).toMatchObject([
            { payer: SENDER, record_kind: 3, record_key: validator.key, author: acme(), change: { bounties: [1, 1] } },
            {
                record_kind: 2,
                record_key: deployment.key,
                change: { kind: 'Change_pointer', record_kind: 2, record_key: deployment.key, index: 2 },
            },
        ]);
        expect(ofKind('store_entry')[0]).toMatchObject({ query_id: QUERY_ID, entry: { change: funding() } });
        expect(ofKind('open_bounty')).toMatchObject([{ payer: FUNDER, terms: funding() }]);
        expect(ofKind('claim_bounty')).toMatchObject([{ payer: SENDER, author: acme() }, {}]);
        expect(ofKind('refund')).toMatchObject([{ failed_op: 0x08337106, exit_code: 512 }]);
        expect(ofKind('bounty_reward')).toMatchObject([{ query_id: 0n }]);
        expect(ofKind('bounty_returned')).toMatchObject([{ query_id: QUERY_ID }]);
        expect(ofKind('Excesses').map((body) => body.query_id)).toEqual([QUERY_ID, 0n, QUERY_ID, QUERY_ID]);
    });

    test('the storage of each kind of record', async () => {
        const { root, project, deployment, acme: validator, verifiers } = fixture;
        const records = await Promise.all(
            [root, project, deployment, validator].map((at) => stored('RecordStorage', at)),
        );
        const { entry, bounty: bountyCode } = validationCode();
        const kit = { verifier_registry: verifiers.address, salt: 0n, entry_code: entry, bounty_code: bountyCode };
        expect(records).toMatchObject([
            { record_kind: 0, record_key: 0n, count: 3, kit, state: Cell.EMPTY },
            { record_kind: 1, record_key: project.key, count: 4, kit },
            { record_kind: 2, record_key: deployment.key, count: 3, kit },
            { record_kind: 3, record_key: validator.key, count: 2, kit },
        ]);
        expect(decode('ProjectState', records[1].state)).toMatchObject({
            owner: OWNER,
            heir: HEIR,
            proof_verifiers: 1,
        });
        expect(decode('DeploymentState', records[2].state)).toMatchObject({ project: project.key });
        expect(loadSchema('receiver.tlb').decode('ReplayGuard', records[3].state)).toMatchObject({ count: 1 });
    });

    test('the storage of an entry and of a bounty', async () => {
        const { root, deployment } = fixture;
        const [, before, { time }] = await fixture.log(deployment);
        expect(await stored('EntryStorage', root.entry(deployment.address, 2))).toMatchObject({
            record: deployment.address,
            index: 2,
            entry: maybe({ previous: bytesToBigInt(before.hash), time, author: acme(), change: { claims: 2 } }),
        });
        expect(await stored('BountyStorage', bounty())).toMatchObject({
            record: deployment.address,
            index: 1,
            state: maybe({ funder: FUNDER, places_left: 0, paid: 0b10, terms: funding() }),
        });
    });

    test('the cells whose hashes are keys', () => {
        const { project, deployment, acme: validator } = fixture;
        const hash = bytesToBigInt(buildChange({ ...changes.addDeployment, profile: DEPLOYMENT }).hash());
        const seeds = [
            [
                'ProjectSeed',
                beginCell().storeAddress(OWNER).storeUint(1, 256).endCell(),
                { creator: OWNER, id: 1n },
                project,
            ],
            [
                'DeploymentSeed',
                beginCell().storeUint(project.key, 256).storeUint(hash, 256).endCell(),
                { project: project.key, change_hash: hash },
                deployment,
            ],
            ['Author', authorCell(validator.author), acme(), validator],
        ] as const;
        for (const [type, seed, fields, { key }] of seeds) {
            expect(decode(type, seed)).toMatchObject(fields);
            expect(bytesToBigInt(seed.hash())).toBe(key);
        }
    });
});
