import { toNano } from '@ton/core';
import { createShardAccount } from '@ton/sandbox';
import { buildChange, parseChange, ValidationRecord, ValidationRegistry } from '../../../src/validation';
import { START_TIME } from '../../support/chain';
import { testAddress } from '../../support/keys';
import { rawCell } from '../../support/raw-cells';
import { rewindAfterEach, STRANGER } from '../../support/registry';
import { invalid, malformed, recordingSender } from '../../wrappers/helpers';
import { sampleChanges, TERMS } from '../support/changes';
import { CHECKER, deployPopulated, FUNDER, OWNER, PopulatedFixture, validationCode, wallet } from '../support/fixture';
import { pricesOn } from '../support/prices';
import { PROJECT } from '../support/samples';

let fixture: PopulatedFixture;
const changes = sampleChanges();

beforeAll(async () => void (fixture = await deployPopulated()));
rewindAfterEach(() => fixture.verifiers);

const open = <Contract extends { address }>(contract: Contract) => fixture.chain.openContract(contract);

describe('a root', () => {
    const config = { verifierRegistry: testAddress('verifiers') };

    test('is on the released code unless given another, and at another address with each salt', () => {
        const { address } = ValidationRegistry.createFromConfig(config);
        expect(address).toEqual(ValidationRegistry.createFromConfig({ ...config, salt: 0 }, validationCode()).address);
        expect(address).not.toEqual(ValidationRegistry.createFromConfig({ ...config, salt: 1 }).address);
    });

    test('is deployed with an empty log, and tells its config', async () => {
        const root = open(ValidationRegistry.createFromConfig({ ...config, salt: 7 }));
        expect(await root.getRecord()).toBeNull();
        await root.sendDeploy((await fixture.chain.treasury('deployer')).getSender(), toNano(1));
        expect(await root.getRecord()).toEqual({
            kind: 'root',
            key: 0n,
            count: 0,
            head: Buffer.alloc(32),
            balance: await fixture.balance(root),
            config: { ...config, salt: 7n },
        });
    });

    test.each([
        ['config', () => ValidationRegistry.createFromConfig(null)],
        ['verifierRegistry', () => ValidationRegistry.createFromConfig({} as never)],
        ['salt', () => ValidationRegistry.createFromConfig({ ...config, salt: 2n ** 64n })],
        ['kind', () => fixture.root.record('bounty' as never, 1n)],
        ['key', () => fixture.root.record('project', -1n)],
        ['record', () => fixture.root.entry(null, 0)],
        ['index', () => fixture.root.bounty(OWNER, 2 ** 32)],
        ['address', () => ValidationRecord.createFromAddress(null)],
    ])('refuses a bad %s', (field, call) => {
        expect(call).toThrow(invalid(field));
    });
});

describe('reading', () => {
    test('gives the state of each kind of record', async () => {
        const { project, deployment, checker } = fixture;
        const read = ({ address }) => open(ValidationRecord.createFromAddress(address)).getRecord();
        expect(await read(project)).toMatchObject({
            kind: 'project',
            key: project.key,
            count: 3,
            project: { owner: OWNER, heir: OWNER, proofVerifiers: 1 },
        });
        expect(await read(deployment)).toMatchObject({ kind: 'deployment', count: 1, projectKey: project.key });
        expect(Object.keys(await read(checker))).toEqual(['kind', 'key', 'count', 'head', 'balance', 'config']);
    });

    test('gives entries that chain up to the head of their record', async () => {
        const { project, acme, root } = fixture;
        const log = await fixture.log(project);
        const { head } = await fixture.recordState(project);
        expect([...log.map(({ previous }) => previous), head]).toEqual([
            Buffer.alloc(32),
            ...log.map(({ hash }) => hash),
        ]);
        expect(log[0]).toMatchObject({ time: START_TIME, author: wallet(OWNER) });
        expect(parseChange(log[0].change)).toEqual({ kind: 'createProject', id: 1n, profile: PROJECT });
        expect(await fixture.log(acme)).toMatchObject([{ author: acme.author }]);
        expect(await open(root.entry(project.address, 3)).getEntry()).toBeNull();
    });

    test("refuses another contract's storage", async () => {
        const address = testAddress('another contract');
        const account = createShardAccount({ address, code: rawCell(''), data: rawCell('1'), balance: 1n });
        await fixture.chain.setShardAccount(address, account);
        await expect(fixture.recordState({ address })).rejects.toEqual(malformed(/record: the cell is cut short/));
    });
});

describe('sending', () => {
    test('a write attaches its escrow, its fees and a tenth of those, unless given a value', async () => {
        const via = recordingSender(FUNDER);
        const deployment = open(fixture.deployment);
        await deployment.sendWrite(via, { change: changes.fundBounty });
        await deployment.sendWrite(via, { change: changes.fundBounty, value: 5n, queryId: 9n });

        const fees = pricesOn(fixture.chain).write(buildChange(changes.fundBounty));
        const value = fees + fees / 10n + TERMS.reward * BigInt(TERMS.places);
        expect(via.sent).toMatchObject([{ to: deployment.address, value, bounce: true }, { value: 5n }]);
        expect(via.sent[1].body.beginParse().skip(32).loadUint(64)).toBe(9);
    });

    test('a write to a record that does not exist says so, and sends nothing', async () => {
        const via = recordingSender(OWNER);
        const write = open(fixture.root.record('project', 1n)).sendWrite(via, { change: changes.acceptOwnership });
        await expect(write).rejects.toMatchObject({ name: 'NotDeployedError' });
        expect(via.sent).toEqual([]);
    });

    test('a top-up can bounce only from an account that is not active', async () => {
        const via = recordingSender(OWNER);
        for (const index of [0, 1]) {
            await open(fixture.root.entry(fixture.checker.address, index)).sendTopUp(via, 1n);
        }
        expect(via.sent.map(({ bounce }) => bounce)).toEqual([false, true]);
    });

    test('a bounty is funded, claimed and closed', async () => {
        const { chain, checker, deployment, root } = fixture;
        const bounty = open(root.bounty(deployment.address, 1));
        const terms = { ...TERMS, eligible: [1n, checker.key] };
        expect(await bounty.getBounty()).toBeNull();

        await open(deployment).sendWrite(chain.sender(FUNDER), { change: { kind: 'fundBounty', terms } });
        const change = { ...changes.validate, deployment: deployment.key, bounties: [1] };
        await open(checker).sendWrite(chain.sender(CHECKER), { change });
        expect(await bounty.getBounty()).toEqual({ ...terms, funder: FUNDER, placesLeft: 1, paid: [checker.key] });

        chain.now = terms.deadline + 1;
        await bounty.sendClose(chain.sender(STRANGER), { value: toNano('0.05') });
        expect(await bounty.getBounty()).toMatchObject({ placesLeft: 0 });
    });
});
