// Writes that succeed, and the entries that they make.
import { beginCell, Cell, toNano } from '@ton/core';
import { ValidationExitCode as Code } from '../../../src/validation';
import { send } from '../../support/chain';
import { testAddress } from '../../support/keys';
import { expectBounced, expectKept } from '../../support/outcomes';
import { rewindAfterEach, STRANGER } from '../../support/registry';
import { ChangeKind, Changes, sampleChanges } from '../support/changes';
import { deployPopulated, OWNER, PopulatedFixture, staked, validationCode, wallet } from '../support/fixture';
import { bodiesFor, expectLogged, rightfulWriter } from '../support/outcomes';

let fixture: PopulatedFixture;
let changes: Changes;

beforeAll(async () => {
    fixture = await deployPopulated();
    changes = sampleChanges(fixture.deployment.key);
});

test.each(Object.keys(sampleChanges()) as ChangeKind[])("a wallet's %s is logged", async (kind) => {
    // In this order each is allowed, but for accepting an offer that was made to another.
    const [author, record] = rightfulWriter(fixture, kind);
    const heir = wallet(changes.offerOwnership.heir);
    fixture.chain.now += 1;
    await expectLogged(fixture, kind === 'acceptOwnership' ? heir : author, record, changes[kind]);
});

describe('from there on', () => {
    rewindAfterEach(() => fixture.verifiers);

    test("a staked verifier's changes are logged under its id and admin, and its sender gets the rest", async () => {
        const author = staked('other');
        const { second } = await expectLogged(fixture, author, fixture.root, changes.registerValidator);
        const guard = (await fixture.verifiers.storage(second.address)).refs[1];
        expect(guard.equals(beginCell().storeUint(0, 16).storeDict(null).endCell())).toBe(true);
        for (const kind of ['describeValidator', 'endorse', 'validate']) {
            await expectLogged(fixture, author, second, changes[kind]);
        }
    });

    test('a wallet on the masterchain can write', async () => {
        await expectLogged(fixture, wallet(testAddress('far', -1)), fixture.root, changes.registerValidator);
    });

    test("a new project is its creator's, and a new deployment knows its project", async () => {
        const project = await fixture.createProject(STRANGER);
        const { owner, heir, proofVerifiers } = (await fixture.recordState(project)).project;
        expect([owner.equals(STRANGER), heir.equals(STRANGER), proofVerifiers]).toEqual([true, true, 1]);

        // The description is the same as that of OWNER's.
        const deployment = await fixture.addDeployment(project, undefined, STRANGER);
        expect(await fixture.recordState(deployment)).toMatchObject({ count: 1, projectKey: project.key });
    });

    test('an entry is written once, by its record alone', async () => {
        const { chain, project, deployment, root } = fixture;
        const { address: to } = root.entry(project.address, 0);
        const body = bodiesFor(wallet(OWNER)).storeEntry(Cell.EMPTY);
        expectBounced(await send(chain, { from: deployment.address, to, body }), Code.wrongSender);
        expectBounced(await send(chain, { from: project.address, to, body }), Code.alreadyExists);
    });

    test('a stranger can deploy the next entry in advance, but cannot fill it or keep it from being filled', async () => {
        const { chain, checker, root } = fixture;
        const { count } = await fixture.recordState(checker);
        const entry = chain.openContract(root.entry(checker.address, count));
        const data = beginCell().storeAddress(checker.address).storeUint(count, 32).storeBit(0).endCell();
        const forged = {
            from: STRANGER,
            to: entry.address,
            body: bodiesFor(checker.author).storeEntry(Cell.EMPTY),
            init: { code: validationCode().entry, data },
        };
        expectKept(await send(chain, { ...forged, bounce: false }), Code.wrongSender);
        expect(await entry.getEntry()).toBeNull();
        await expectLogged(fixture, checker.author, checker, changes.endorse);
    });

    test('an empty message tops up a record, an entry or a bounty', async () => {
        const { chain, deployment, root } = fixture;
        for (const { address } of [deployment, root.entry(root.address, 0), root.bounty(deployment.address, 2)]) {
            expectKept(await send(chain, { from: STRANGER, to: address, value: toNano(1) }), 0);
        }
    });
});
