import '../../support/equality';
import { Address, beginCell, Cell, toNano } from '@ton/core';
import { InvalidInputError, NotDeployedError } from '../../../src';
import { startLocalnet } from '../../../src/localnet';
import { buildChange, ValidationReader, ValidationRegistry } from '../../../src/validation';
import { clientOf } from '../../localnet/helpers';
import { send, START_TIME, YEAR } from '../../support/chain';
import { sha256, testAddress } from '../../support/keys';
import {
    CHECKER,
    deployPopulated,
    FUNDER,
    OWNER,
    PopulatedFixture,
    staked,
    validationCode,
    wallet,
} from '../support/fixture';
import { DEPLOYMENT, PROJECT, PROOF_VERIFIER, VALIDATOR } from '../support/samples';
import { addressesOf, watchedNode } from './watched-node';

const ON_TON = testAddress('a proof verifier');
const DEPLOYMENT_PLACE = { chain: DEPLOYMENT.chain, address: DEPLOYMENT.address };
const HEIR = testAddress('heir');

let world: PopulatedFixture;
let chain, root, project, deployment, checker, acme, heir, secondProject, onTon;
let node: ReturnType<typeof watchedNode>;
let reader: ValidationReader;
let start;

const validate = (validator, success: boolean, { on = deployment, bounties = [] } = {}) =>
    world.commit(validator.author, validator, {
        kind: 'validate',
        deployment: on.key,
        success,
        comment: success ? '' : 'The code differs.',
        bounties,
    });
const endorse = (validator, { key }, endorsed = true) =>
    world.commit(validator.author, validator, { kind: 'endorse', validator: key, endorsed });
const manage = (change, owner = OWNER) => world.commit(wallet(owner), project, change);
const entry = (record, index: number) => root.entry(record.address, index);
const keysOf = (records) => records.map(({ key }) => key);
const statusesOf = async (kind, { key }, page = {}) =>
    (await reader.history(kind, key, page)).items.map(({ status }) => status);

// The root's log: project, checker, acme, secondProject, heir.
// The deployment's log: its description, a success by checker, a failure by acme.
beforeAll(async () => {
    world = await deployPopulated({ prices: 'tripled' });
    ({ chain, root, project, deployment, checker, acme } = world);
    secondProject = await world.createProject(FUNDER);
    heir = await world.registerValidator(wallet(HEIR));
    const profile = { ...DEPLOYMENT, chain: 'tvm:-239', address: ON_TON.toString(), codeHash: sha256('other code') };
    onTon = await world.addDeployment(secondProject, profile, FUNDER);
    await validate(checker, true);
    await validate(acme, false);
    start = chain.snapshot();
});

beforeEach(async () => {
    await chain.loadFrom(start);
    chain.now = START_TIME + 10;
    node = watchedNode(chain);
    reader = await ValidationReader.open(node, root.address);
    node.takeRequests();
});

describe('listing and finding', () => {
    test('pages of one kind of record skip the other kind, oldest first', async () => {
        const first = await reader.validators({ limit: 2 });
        const second = await reader.validators({ from: first.next, limit: 2 });
        expect([keysOf(first.items), keysOf(second.items), second.next]).toEqual([
            [checker.key, acme.key],
            [heir.key],
            null,
        ]);

        const oneAtATime = await ValidationReader.open(node, root.address, { concurrency: 1 });
        const page = await oneAtATime.projects({ from: 1, limit: 1 });
        expect([keysOf(page.items), page.unreadable]).toEqual([[secondProject.key], []]);
        expect(await reader.projects({ from: 99 })).toEqual({ items: [], unreadable: [], next: null });
    });

    test('a project has its latest profile, its proof verifiers and its deployments', async () => {
        const profile = { ...PROJECT, title: 'Миксер <b>' };
        await manage({ kind: 'describeProject', profile });
        expect(await reader.project(project.key)).toEqual({
            key: project.key,
            address: project.address,
            owner: OWNER,
            heir: null,
            owners: [OWNER],
            profile,
            proofVerifiers: [PROOF_VERIFIER],
            deployments: [deployment.key],
            gaps: [],
        });
        expect(await reader.deployment(deployment.key)).toMatchObject({ project: project.key, profile: DEPLOYMENT });
    });

    test('a deployment is found by any spelling of its address, or by its code hash', async () => {
        const find = async (query) => keysOf(await reader.findDeployments(query));
        const hex = DEPLOYMENT.address;
        for (const address of [hex, hex.toUpperCase(), hex.slice(2), '0xa1', ` ${hex}\n`]) {
            expect(await find({ chain: 'eip155:1', address })).toEqual([deployment.key]);
        }
        const friendly = ON_TON.toString({ bounceable: false, urlSafe: false, testOnly: true });
        for (const address of [ON_TON.toRawString(), ON_TON.toRawString().toUpperCase(), friendly]) {
            expect(await find({ address })).toEqual([onTon.key]);
        }
        expect(await find({ codeHash: new Uint8Array(sha256('other code')) })).toEqual([onTon.key]);
        expect(await find({ chain: 'eip155:10', address: hex })).toEqual([]);
        expect(await find({ address: '0xa10' })).toEqual([]);
    });

    test('a record that does not exist is null', async () => {
        const reads = [reader.project(1n), reader.deployment(1n), reader.validator(1n), reader.summary(1n)];
        expect(await Promise.all([...reads, reader.history('project', 1n)])).toEqual([null, null, null, null, null]);
    });

    test.each([
        ['limit', () => reader.projects({ limit: 501 })],
        ['limit', () => reader.summary(deployment.key, { limit: 0 })],
        ['from', () => reader.history('root', 0n, { from: -1 })],
        ['key', () => reader.project(-1n)],
        ['codeHash', () => reader.findDeployments({ codeHash: Buffer.alloc(20) })],
        ['address', () => reader.findDeployments({ address: ON_TON as never })],
        ['concurrency', () => ValidationReader.open(node, root.address, { concurrency: 0 })],
    ])('a bad %s is refused before the node is asked', async (field, read) => {
        await expect(read()).rejects.toMatchObject({ name: 'InvalidInputError', field });
        expect(node.takeRequests()).toEqual([]);
    });
});

describe('summaries and verdicts', () => {
    const lineFor = async (...trusted) =>
        (await reader.summary(deployment.key, { trusted: keysOf(trusted) })).verdict.line;

    test('a summary has the counts, and a page of results, newest first', async () => {
        const summary = await reader.summary(deployment.key, { limit: 1 });
        expect(summary).toMatchObject({ successes: 1, failures: 1, otherListings: [], bounties: [], gaps: [] });
        const result = { validator: acme.key, author: staked('acme'), index: 2, time: START_TIME, byOwner: false };
        const standing = {
            name: VALIDATOR.name,
            validations: 1,
            score: null,
            share: null,
            counted: true,
            grade: null,
            against: 'code',
            staked: true,
        };
        expect(summary.results).toEqual({
            items: [{ ...result, ...standing, success: false, comment: 'The code differs.' }],
            next: 1,
        });
        const { results } = await reader.summary(deployment.key, { from: 1 });
        expect(results).toMatchObject({ items: [{ validator: checker.key, success: true }], next: null });
    });

    test('the verdict counts everyone and says so, or only those whom trust reaches', async () => {
        expect([await lineFor(), await lineFor(checker), await lineFor(acme), await lineFor(heir)]).toEqual([
            'Disputed: 1 success and 1 failure, counting everyone because no trusted validators were chosen.',
            'Validated: 1 success and 0 failures from trusted validators; 0 successes and 1 failure from others not counted.',
            'Failed: 0 successes and 1 failure from trusted validators; 1 success and 0 failures from others not counted.',
            'Not yet validated: 0 successes and 0 failures from trusted validators; 1 success and 1 failure from others not counted.',
        ]);
    });

    test('trust follows endorsements until they are withdrawn, and never to the unregistered', async () => {
        await endorse(checker, acme);
        await endorse(checker, { key: 1n });
        const { verdict, results } = await reader.summary(deployment.key, { trusted: [checker.key] });
        expect(verdict).toMatchObject({ status: 'disputed', basis: 'trusted' });
        expect(results.items.map(({ score }) => score)).toEqual([
            expect.closeTo(0.85 / 1.85, 9),
            expect.closeTo(1 / 1.85, 9),
        ]);

        await endorse(checker, acme, false);
        expect(await reader.scores([checker.key])).toEqual(new Map([[checker.key, 1]]));
    });

    test("only a validator's latest result counts, and its record has that one", async () => {
        await validate(acme, true, { on: onTon });
        await validate(acme, true);
        expect(await reader.summary(deployment.key)).toMatchObject({
            verdict: { status: 'validated', successes: 2, failures: 0 },
            results: { items: [{ index: 3, validations: 2 }, { index: 1 }] },
        });
        expect(await reader.validator(acme.key)).toEqual({
            key: acme.key,
            address: acme.address,
            author: staked('acme'),
            profile: VALIDATOR,
            endorses: [],
            validations: [
                { deployment: onTon.key, index: 1, time: chain.now },
                { deployment: deployment.key, index: 3, time: chain.now },
            ],
            gaps: [],
        });
    });

    test("an owner's result is marked from when it accepts the project, and stays so after it hands it on", async () => {
        const marked = async () => {
            const { results, successes } = await reader.summary(deployment.key);
            return [results.items.filter(({ byOwner }) => byOwner).map(({ validator }) => validator), successes];
        };
        const inHouse = await world.registerValidator(staked('in-house', OWNER));
        await validate(inHouse, true);
        await validate(heir, true);
        await manage({ kind: 'offerOwnership', heir: HEIR });
        expect(await marked()).toEqual([[inHouse.key], 2]);
        expect(await reader.project(project.key)).toMatchObject({ owner: OWNER, heir: HEIR });

        await manage({ kind: 'acceptOwnership' }, HEIR);
        await manage({ kind: 'offerOwnership', heir: FUNDER }, HEIR);
        await manage({ kind: 'acceptOwnership' }, FUNDER);
        expect(await marked()).toEqual([[heir.key, inHouse.key], 1]);
    });

    test('listing an address again inherits its failures and no success', async () => {
        const respelled = { ...DEPLOYMENT, chain: 'EIP155:1', address: '0xA1', instructions: '{"version":1}' };
        const again = await world.addDeployment(project, respelled);
        await world.addDeployment(project, { ...DEPLOYMENT, chain: 'eip155:10' });
        const elsewhere = await world.addDeployment(secondProject, DEPLOYMENT, FUNDER);
        expect(await reader.summary(again.key, { trusted: [acme.key] })).toMatchObject({
            verdict: { status: 'failed', successes: 0, inherited: 1 },
            results: { items: [] },
            otherListings: [{ key: deployment.key, time: START_TIME, verdict: { status: 'failed' } }],
        });
        expect(keysOf((await reader.summary(deployment.key)).otherListings)).toEqual([again.key]);
        expect(keysOf(await reader.findDeployments(DEPLOYMENT_PLACE))).toEqual(keysOf([elsewhere, again, deployment]));
    });

    test('the proof verifier is as it was described when the deployment was added, even within a second', async () => {
        chain.now = START_TIME;
        const profile = { ...PROOF_VERIFIER, needsTrustedSetup: false };
        await manage({ kind: 'describeProofVerifier', number: 0, profile });
        await manage({ kind: 'describeProofVerifier', number: 1, profile: { ...profile, name: 'deposit' } });
        const later = await world.addDeployment(project, { ...DEPLOYMENT, commit: '' });
        expect((await reader.summary(deployment.key)).proofVerifier).toEqual(PROOF_VERIFIER);
        expect((await reader.summary(later.key)).proofVerifier).toEqual(profile);

        await loseToRent(entry(project, 3));
        const fresh = await ValidationReader.open(chain, root.address);
        expect((await fresh.summary(later.key)).proofVerifier).toBeNull();
    });

    test('a validator is offered the bounties that would pay it, richest first', async () => {
        const deadline = chain.now + 100;
        for (const [reward, places] of [
            [1, 2],
            [2, 1],
        ]) {
            const terms = { reward: toNano(reward), places, deadline, eligible: [checker.key, acme.key] };
            await world.commit(wallet(FUNDER), deployment, { kind: 'fundBounty', terms });
        }
        const offered = async ({ key }, now = deadline) =>
            (await reader.claimableBounties(deployment.key, key, now)).map(({ index }) => index);
        expect([await offered(checker), await offered(heir), await offered(checker, deadline + 1)]).toEqual([
            [4, 3],
            [],
            [],
        ]);

        await validate(checker, true, { bounties: [4, 3] });
        expect([await offered(checker), await offered(acme)]).toEqual([[], [3]]);
        expect((await reader.summary(deployment.key)).bounties).toMatchObject([
            { index: 3, funder: FUNDER, placesLeft: 1, paid: [checker.key] },
            { index: 4, funder: FUNDER, placesLeft: 0, paid: [checker.key] },
        ]);
    });
});

/** The network charges rent only in a transaction: the first one here freezes the account. */
async function loseToRent({ address }: { address: Address }) {
    const { now } = chain;
    chain.now += 70 * YEAR;
    await send(chain, { from: FUNDER, to: address, value: 1n });
    chain.now = now;
    expect((await chain.provider(address).getState()).state.type).toBe('frozen');
}

/** Has the node give an entry of the deployment with another change. */
async function falsify(index: number, change: Cell) {
    const { previous, time } = await chain.openContract(entry(deployment, index)).getEntry();
    const fields = beginCell().storeBuffer(previous).storeUint(time, 32).storeAddress(CHECKER).storeBit(false);
    const storage = beginCell().storeAddress(deployment.address).storeUint(index, 32);
    node.answer(entry(deployment, index), storage.storeMaybeRef(fields.storeRef(change).endCell()).endCell());
}

describe('history and gaps', () => {
    test('a history has every change with its author, chained by hashes to the head', async () => {
        const first = await reader.history('deployment', deployment.key, { limit: 2 });
        const second = await reader.history('deployment', deployment.key, { from: first.next });
        expect([first.address, first.count, first.next, second.next]).toEqual([deployment.address, 3, 2, null]);
        const [one, two, three] = [...first.items, ...second.items].filter((item) => item.status === 'ok');
        expect([one, two, three]).toMatchObject([
            { index: 0, author: wallet(OWNER), change: { kind: 'addDeployment' }, previous: Buffer.alloc(32) },
            { index: 1, author: wallet(CHECKER), change: { success: true }, previous: one.hash },
            { index: 2, author: staked('acme'), change: { success: false }, previous: two.hash },
        ]);
        expect(three.hash).toEqual((await world.recordState(deployment)).head);
    });

    test('an entry lost to rent is a gap, which the verdict admits', async () => {
        await loseToRent(entry(deployment, 2));
        const { verdict, gaps } = await reader.summary(deployment.key);
        expect(gaps).toEqual([{ status: 'missing', index: 2 }]);
        expect(verdict.line).toMatch(/^Validated: 1 success and 0 failures, .*; 1 entry could not be read\.$/);
    });

    test('a deployment whose description is lost keeps its results', async () => {
        await loseToRent(entry(deployment, 0));
        expect(await reader.summary(deployment.key)).toMatchObject({
            deployment: null,
            proofVerifier: null,
            failures: 1,
        });
        expect(await reader.findDeployments(DEPLOYMENT_PLACE)).toEqual([]);
    });

    test.each([
        [1, ['ok', 'mismatch', 'ok']],
        [2, ['ok', 'ok', 'mismatch']],
    ])('a tampered entry %i is a mismatch, is not counted and is not kept', async (index, statuses) => {
        await falsify(
            index,
            buildChange({ kind: 'validate', deployment: deployment.key, success: true, comment: 'x', bounties: [] }),
        );
        expect(await statusesOf('deployment', deployment, { from: index, limit: 1 })).toEqual(['mismatch']);
        expect(await statusesOf('deployment', deployment)).toEqual(statuses);
        expect((await reader.summary(deployment.key)).results.items).toMatchObject([{ index: 3 - index }]);

        node.recover();
        expect(await statusesOf('deployment', deployment)).toEqual(['ok', 'ok', 'ok']);
    });

    test('an entry that cannot be parsed is malformed', async () => {
        await falsify(1, beginCell().storeUint(0xff, 8).endCell());
        expect(await statusesOf('deployment', deployment)).toEqual(['ok', 'malformed', 'ok']);
    });

    test('a malformed or lost record or pointer breaks no listing', async () => {
        node.answer(project, Cell.EMPTY);
        await loseToRent(checker);
        await loseToRent(entry(root, 4));
        expect(await reader.projects()).toMatchObject({ items: [{ key: secondProject.key }], unreadable: [0, 4] });
        expect(await reader.validators()).toMatchObject({ items: [{ key: acme.key }], unreadable: [1, 4] });
        expect(keysOf(await reader.findDeployments({ address: ON_TON.toString() }))).toEqual([onTon.key]);
        expect(await reader.summary(deployment.key)).toMatchObject({
            project: null,
            verdict: { status: 'disputed' },
            results: { items: [{ name: VALIDATOR.name }, { name: null }] },
        });
    });

    test.each([
        ['an entry', () => entry(deployment, 2)],
        ['a record', () => project],
    ])("a node's failure to give %s is an error, and the next read is whole", async (_, account) => {
        const failure = new Error('Too many requests');
        node.answer(account(), failure);
        await expect(reader.summary(deployment.key)).rejects.toBe(failure);
        node.recover();
        expect(await reader.summary(deployment.key)).toMatchObject({ failures: 1, gaps: [], project: { gaps: [] } });
    });
});

describe('requests', () => {
    test('no more run at once than was asked, over all reads', async () => {
        const narrow = await ValidationReader.open(node, root.address, { concurrency: 3 });
        await Promise.all([narrow.snapshot(), narrow.validators(), narrow.summary(deployment.key)]);
        expect(node.mostAtOnce).toBe(3);
    });

    test('a second read asks for the heads and what is new', async () => {
        const heads = [root, deployment, project, secondProject, checker, acme, world.verifiers];
        await reader.summary(deployment.key);
        node.takeRequests();
        await reader.summary(deployment.key);
        expect(node.takeRequests()).toEqual(addressesOf(...heads));

        await validate(checker, false);
        expect((await reader.summary(deployment.key)).verdict.status).toBe('failed');
        expect(node.takeRequests()).toEqual(addressesOf(...heads, entry(deployment, 3), entry(checker, 2)));
    });

    test("strangers' projects, results, endorsements and bounties cost a warm read no request each", async () => {
        const warm = async () => {
            const read = () =>
                Promise.all([
                    reader.summary(deployment.key, { trusted: [checker.key] }),
                    reader.claimableBounties(deployment.key, checker.key, chain.now),
                ]);
            await read();
            node.takeRequests();
            await read();
            return node.takeRequests().length;
        };
        const before = await warm();
        for (let number = 0; number < 4; number++) {
            const stranger = await world.registerValidator(wallet(testAddress(`stranger ${number}`)));
            await world.addDeployment(
                await world.createProject(stranger.author.address),
                DEPLOYMENT,
                stranger.author.address,
            );
            await validate(stranger, false);
            await endorse(stranger, acme);
            const terms = { reward: 1n, places: 1, deadline: chain.now + 1, eligible: [checker.key] };
            await world.commit(stranger.author, deployment, { kind: 'fundBounty', terms });
        }
        chain.now += 10;
        await validate(checker, true);
        // One of the bounties that have ended is asked for, in turn.
        expect(await warm()).toBe(before + 1);
    });

    test('a verifier that has left, or whose name another has taken, is not staked', async () => {
        expect(await reader.isStaked(acme.author)).toBe(true);
        await world.verifiers.remove('acme');
        expect(await reader.isStaked(acme.author)).toBe(false);
        await world.stake('acme', HEIR);
        expect([await reader.isStaked(acme.author), await reader.isStaked(checker.author)]).toEqual([false, null]);
    });

    test('a page of history asks for its own entries and the next', async () => {
        await reader.history('root', 0n, { from: 1, limit: 2 });
        expect(node.takeRequests()).toEqual(addressesOf(root, entry(root, 1), entry(root, 2), entry(root, 3)));
    });

    test('a node that has fallen behind does not shorten a log', async () => {
        await validate(checker, false);
        const ahead = await reader.summary(deployment.key);
        await chain.loadFrom(start);
        expect(await reader.summary(deployment.key)).toEqual(ahead);
    });

    const readAll = (from: ValidationReader) =>
        Promise.all([
            from.projects(),
            from.validators({ from: 2, limit: 1 }),
            from.findDeployments(DEPLOYMENT_PLACE),
            from.summary(deployment.key, { trusted: [acme.key] }),
            from.history('deployment', deployment.key, { from: 1, limit: 1 }),
            from.project(1n),
        ]);

    test('a snapshot gives the answers of its moment, and asks the node nothing', async () => {
        const terms = { reward: toNano(1), places: 1, deadline: chain.now + 100, eligible: [heir.key] };
        await world.commit(wallet(FUNDER), deployment, { kind: 'fundBounty', terms });
        const [snapshot, answers] = [await reader.snapshot(), await readAll(reader)];
        await validate(heir, true, { bounties: [3] });
        node.takeRequests();
        expect(await readAll(snapshot)).toEqual(answers);
        expect(node.takeRequests()).toEqual([]);
    });

    test('only the root of these contracts opens', async () => {
        const code = { ...validationCode(), bounty: Cell.EMPTY };
        const foreign = ValidationRegistry.createFromConfig({ verifierRegistry: world.verifiers.address }, code);
        await send(chain, { from: FUNDER, to: foreign.address, init: foreign.init });
        for (const { address } of [foreign, project, world.verifiers]) {
            await expect(ValidationReader.open(chain, address)).rejects.toThrow(
                new InvalidInputError('root', 'is not the root of a validation registry of this release'),
            );
        }
        await expect(ValidationReader.open(chain, ON_TON)).rejects.toThrow(NotDeployedError);
    });

    test('a TonClient gives the same answers as the sandbox', async () => {
        await loseToRent(entry(checker, 0));
        const expected = await readAll(reader);
        const localnet = await startLocalnet({ port: 0, blockchain: chain });
        try {
            expect(await readAll(await ValidationReader.open(clientOf(localnet), root.address))).toEqual(expected);
        } finally {
            await localnet.close();
        }
    });
});
