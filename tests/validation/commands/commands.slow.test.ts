import { Address, Cell, toNano } from '@ton/core';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { run as deployScript } from '../../../scripts/deployValidationRegistry';
import { formatRequest, parseRequest, requestHash } from '../../../src';
import { buildWrite, ValidationReader, ValidationRegistry, validatorKey } from '../../../src/validation';
import { parseProjectFile } from '../../../src/validation/model/project-file';
import { planPublication } from '../../../src/validation/operations/publish';
import { send } from '../../support/chain';
import { failure } from '../../support/cli';
import { testAddress } from '../../support/keys';
import { scratchFolder } from '../../support/scratch';
import { keys } from '../../support/world';
import { useValidationWorld } from '../support/world';

const FILE = 'tests/fixtures/project-v1.json';
const world = useValidationWorld();
const at = scratchFolder();
const root = ValidationRegistry.createFromConfig({ verifierRegistry: world.registry });
const bob = testAddress('bob');
let owner, alice, project, deployment, snapshot;

const show = (address: Address) => address.toString({ testOnly: true });
const hex = (key: bigint) => key.toString(16).padStart(64, '0');
const keyOf = (address: Address) => validatorKey({ address, verifierId: null });
const recordOf = (address: Address) => root.record('validator', keyOf(address));
const read = () => ValidationReader.open(world.chain, root.address);
const commandOf =
    (WALLET_VERSION: string) =>
    (...args: string[]) =>
        world.run(['validation', ...args, '--endpoint', world.proxy.url], {
            VALIDATION_REGISTRY: root.address.toString(),
            WALLET_VERSION,
        });
const [asOwner, asAlice] = [commandOf('v5r1'), commandOf('v3r2')];
/** The admin of the staked verifier `acme`. */
const asAdmin = commandOf('v4r2');

/** With no wallet behind it. */
const write = (from: Address, { address: to }, change) =>
    send(world.chain, { from, to, body: buildWrite(change), value: toNano(50) });
const result = (success: boolean, comment = '', bounties = []) =>
    ({ kind: 'validate', deployment: deployment.key, success, comment, bounties }) as const;
const fund = (places: number, eligible: Address[]) =>
    write(owner, deployment, {
        kind: 'fundBounty',
        terms: { reward: toNano(5), places, deadline: world.chain.now + 100, eligible: eligible.map(keyOf) },
    });

function editedFile(edit) {
    const json = JSON.parse(readFileSync(FILE, 'utf8'));
    edit(json, json.proofVerifiers[0].deployments[0]);
    return world.file(JSON.stringify(json));
}

/** Runs `action` after the emulation, just before the next signed message reaches the chain. */
function meanwhile(action) {
    let done;
    world.proxy.fault = async ({ method }) => void (method === 'sendBoc' && (await (done ??= action())));
}

async function loseToRent({ address }) {
    const contract = await world.chain.getContract(address);
    const { account } = contract.account;
    const storage = { ...account.storage, state: { type: 'frozen', stateHash: 1n } as const };
    contract.account = { ...contract.account, account: { ...account, storage } };
}

beforeAll(async () => {
    [owner, alice] = [await world.fundedWallet('v5r1'), await world.fundedWallet('v3r2')];
    await send(world.chain, { from: owner, to: root.address, init: root.init, body: Cell.EMPTY });
    const author = { address: owner, verifierId: null };
    const context = { client: world.chain, network: 'local' as const, reader: await read(), author, note() {} };
    const plan = await planPublication(context, parseProjectFile(readFileSync(FILE)));
    for (const intent of plan.intents) {
        const { record, change } = await intent.plan(context);
        await write(owner, record, change);
    }
    const named = (kind, key) => ({
        key,
        address: root.record(kind, key).address,
        name: show(root.record(kind, key).address),
    });
    [project, deployment] = [named('project', plan.project), named('deployment', plan.deployments[0].key)];
    await write(alice, root, { kind: 'registerValidator', profile: { name: 'Alice', about: '', links: [] } });
    await write(bob, root, { kind: 'registerValidator', profile: { name: 'Bob\u001b[2J', about: '', links: [] } });
    snapshot = world.chain.snapshot();
});

beforeEach(() => world.chain.loadFrom({ ...snapshot, transactions: [...snapshot.transactions] }));

describe('publish', () => {
    test('sends nothing for a file that is published, or one with a fault anywhere', async () => {
        const { stdout } = await asOwner('publish', FILE);
        expect(stdout).toContain(`Nothing was sent.\nProject: ${project.name}\nDeployment: ${deployment.name}`);
        const faulty = editedFile((json, listing) => ((json.title = 'New'), (listing.explorer = 'ftp://a.example')));
        expect(await asOwner('publish', faulty)).toMatchObject(failure('deployments[0].explorer: must be a URL'));
        expect(world.proxy.sent()).toEqual([]);
    });

    test('a dry run emulates each write on top of the last', async () => {
        const { json } = await asAlice('publish', FILE, '--dry-run', '--json');
        expect(json.writes).toMatchObject(new Array(3).fill({ status: 'delivered', paid: 'never' }));
        expect(json.project.address).not.toBe(project.name);
        expect(world.proxy.sent()).toEqual([]);
    });

    test('writes only a changed deployment, and warns first that it has no results', async () => {
        await write(bob, recordOf(bob), result(false, 'Other code.'));
        const { json, stderr } = await asOwner(
            'publish',
            editedFile((_, listing) => (listing.commit = 'f00d')),
            '--json',
        );
        expect(stderr).toMatch(/^Warning: .* has changed, so it starts with no results.*Paying/s);
        expect(json).toMatchObject({ writes: [{ paid: 'now' }], unchanged: 2 });
        const { stdout } = await asAlice('deployment', json.deployments[0].key);
        expect(stdout).toMatch(
            new RegExp(`^Failed.*logged on ${deployment.name}.*other listings.*\n +${deployment.name} +Failed`, 's'),
        );
    });

    test('resumes after an interruption, and pays for nothing twice', async () => {
        const file = editedFile((json) => {
            json.title = 'Renamed';
            json.proofVerifiers.unshift({ name: 'deposit', proofSystem: 'plonk', needsTrustedSetup: false });
        });
        // The node is lost as the second write lands.
        world.proxy.fault = ({ method }) => (method !== 'sendBoc' && world.proxy.sent().length === 2 ? 400 : undefined);
        expect(await asOwner('publish', file)).toMatchObject(failure('The writes before this one stand'));
        world.proxy.fault = () => undefined;
        expect((await asOwner('publish', file)).stdout).toContain('Writes: 2, 2 of them paid for by an earlier run');
        expect(await (await read()).project(project.key)).toMatchObject({
            profile: { title: 'Renamed' },
            proofVerifiers: [{ name: 'withdraw' }, { name: 'deposit' }],
            deployments: [deployment.key],
        });
        expect([world.proxy.sent().length, world.unfinished()]).toEqual([2, []]);
    });

    test('does not add a proof verifier that may be one it cannot read', async () => {
        await loseToRent(root.entry(project.address, 1));
        expect(await asOwner('publish', FILE)).toMatchObject(failure('cannot be read, and may be "withdraw"'));
    });

    test('a project changes hands in two steps, and the new owner publishes the same file', async () => {
        expect(await asAlice('accept', project.name)).toMatchObject(failure('offered to nobody'));
        await asOwner('offer', hex(project.key), alice.toRawString());
        expect((await asOwner('offer', project.name, show(alice))).stdout).toContain('already offered');
        expect((await asAlice('accept', project.name)).stdout).toContain('took the project over');

        const file = editedFile((json) => (json.team = 'Alice'));
        expect(await asOwner('publish', file)).toMatchObject(
            failure(`owner can change it, and that is ${alice.toString({ testOnly: true, bounceable: false })}`),
        );
        const { json } = await asAlice('publish', file, '--json');
        expect(json).toMatchObject({ project: { address: project.name }, unchanged: 2 });
        expect((await (await read()).project(project.key)).profile.team).toBe('Alice');
    });
});

describe('validators', () => {
    test('a profile is updated in part, and an endorsement given and withdrawn', async () => {
        expect(await asAlice('register', 'Alicia')).toMatchObject(failure('Change it with `validation update`'));
        await asAlice('update', '--link', 'https://a.example', '--link', 'https://b.example');
        await asAlice('endorse', show(bob));
        expect((await asAlice('endorse', hex(keyOf(bob)))).stdout).toContain('already endorsed');
        expect((await asOwner('validator', show(recordOf(alice).address), '--json')).json).toMatchObject({
            profile: { name: 'Alice', links: ['https://a.example', 'https://b.example'] },
            endorses: [hex(keyOf(bob))],
        });
        expect((await asOwner('validator', show(bob), '--trust', show(alice))).stdout).toMatch(/Score: +0\.46/);
        await asAlice('unendorse', show(bob));
        expect((await (await read()).validator(keyOf(alice))).endorses).toEqual([]);
    });

    test('a result stands when one of its claims is beaten to the last place, and is not logged twice', async () => {
        await fund(1, [alice, bob]);
        await fund(1, [alice]);
        await fund(1, [bob]);
        meanwhile(() => write(bob, recordOf(bob), result(true, '', [1])));
        const before = await world.balanceOf(alice);
        const { json, code } = await asAlice('log', deployment.name, 'failure', '--comment', 'Other code.', '--json');
        expect(json.summary).toMatch(/Bounty 1 does not pay, and the result stands.*Bounty 2 pays 5\./);
        expect([code, ...json.claims.map(({ exitCode }) => exitCode)]).toEqual([0, 513, 0]);
        expect(Math.ceil(Number((await world.balanceOf(alice)) - before) / 1e9)).toBe(5);
        expect((await (await read()).summary(deployment.key)).verdict.status).toBe('disputed');
        const again = await asAlice('log', deployment.name, 'FAILURE', '--comment', 'Other code.');
        expect(again.stdout).toContain('already logged');
    });

    test('a relay that bounces is a refund', async () => {
        meanwhile(() => loseToRent(deployment));
        const { json, code } = await asAlice('log', deployment.name, 'success', '--json');
        expect(json).toMatchObject({
            status: 'refunded',
            paid: 'now',
            summary: expect.stringContaining('The refund is'),
        });
        expect([code, (await (await read()).validator(keyOf(alice))).validations]).toEqual([1, []]);
    });

    test('a staked verifier writes by a request, with the value that it is told; a later bounce is a refund', async () => {
        async function request(name, ...args) {
            const made = await asAlice(...args, '--request', at(name), '--verifier', 'acme');
            const unsigned = parseRequest(readFileSync(at(name)));
            const signatures = keys.slice(0, 2).map((key) => key.sign(requestHash(unsigned)));
            writeFileSync(at(name), formatRequest({ ...unsigned, signatures }));
            return /send --value ([\d.]+)/.exec(made.stderr)[1];
        }
        await asAlice('register', 'Acme', '--request', at('dry'), '--verifier', 'acme', '--dry-run');
        const value = await request('register', 'register', 'Acme');
        expect([existsSync(at('dry')), world.proxy.sent()]).toEqual([false, []]);
        await world.run(['send', at('register'), '--value', value, '--endpoint', world.proxy.url], {
            WALLET_VERSION: 'v4r2',
        });
        expect((await asAlice('validator', `acme@${show(world.wallet.address)}`)).stdout).toMatch(
            /"Acme".*staked verifier/s,
        );

        await request('log', 'log', deployment.name, 'success');
        await request('again', 'log', deployment.name, 'success', '--comment', 'Again');
        meanwhile(() => loseToRent(deployment));
        expect((await asAdmin('send', at('log'))).stdout).toMatch(/^Refunded: The second record/);
        const plain = await world.run(['send', at('again'), '--value', '50'], { WALLET_VERSION: 'v4r2' });
        expect([plain.code, plain.stdout]).toEqual([1, expect.stringMatching(/^Would be refunded: The second record/)]);
        expect(await asAdmin('send', world.requestFile())).toMatchObject(
            failure('not a write to a validation registry'),
        );
    });
});

test.each([
    ['chain: must have a chain id in decimal', { chain: 'eip155:0x1', address: `0x${'a1'.repeat(20)}` }],
    ['chain: must have a chain id in decimal', { chain: 'eip155:mainnet', address: `0x${'a1'.repeat(20)}` }],
    ['chain: must have a global id', { chain: 'ton:mainnet' }],
    [
        'address: fails its EIP-55 checksum',
        { chain: 'eip155:1', address: '0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAeD' },
    ],
    ['address: is a test-only address', { address: show(bob) }],
    ['deployedAt: is 2099-01-01T00:00:00Z, which is in the future', { deployedAt: '2099-01-01' }],
    ['commit: has a control or invisible character', { commit: 'f00d\u3164' }],
])('publish refuses a new listing whose %s, before it pays for anything', async (reason, fields) => {
    const file = editedFile((json, listing) => ((json.title = 'New'), Object.assign(listing, fields)));
    expect([await asOwner('publish', file), world.proxy.sent()]).toMatchObject([failure(reason), []]);
});

test("publish takes EIP-55's own example, and a listing with a typo that is on the chain already", async () => {
    const good = editedFile((_, listing) =>
        Object.assign(listing, { chain: 'eip155:1', address: '0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed' }),
    );
    expect((await asOwner('publish', good, '--dry-run')).code).toBe(0);
    const old = editedFile((_, listing) => (listing.chain = 'ton:mainnet'));
    const [profile] = parseProjectFile(readFileSync(old)).proofVerifiers[0].deployments;
    await write(owner, project, { kind: 'addDeployment', proofVerifier: 0, profile });
    expect((await asOwner('publish', old)).stdout).toContain('already agrees with the file');
});

test('a failure can be logged against the listing alone', async () => {
    await asAlice('log', deployment.name, 'failure', '--comment', 'The link is dead.', '--against', 'listing');
    expect((await asOwner('deployment', deployment.name)).stdout).toMatch(
        /against the listing, by "Alice".*The link is dead\. This refutes the listing\./,
    );
});

test('validators are listed with their trust', async () => {
    await write(alice, recordOf(alice), { kind: 'endorse', validator: keyOf(bob), endorsed: true });
    expect((await asOwner('validators', '--trust', show(alice))).stdout).toMatch(
        /"Alice".*trust: 100%.*"Bob.*trust: 50%/s,
    );
    const { json } = await asOwner('validators', '--trust', show(alice), '--min-share', '60%', '--json');
    expect(json.items.map(({ share }) => share)).toEqual([1, 0]);
});

describe('coins', () => {
    test('a short bounty is listed as short to its funder and its validator, and is topped up before the claim', async () => {
        await fund(1, [alice]);
        const bounty = await world.chain.getContract(root.bounty(deployment.address, 1).address);
        bounty.balance = toNano('4.5');
        expect((await asAlice('bounties')).stdout).toMatch(
            /^Could claim:\n +Bounty 1: .*short by 0.5 TON\n.*\n\nFunded:\n +None/,
        );
        expect((await asAlice('bounties', show(owner), '--json')).json).toMatchObject({
            claimable: [],
            funded: [{ shortfall: '500000000', deployment: hex(deployment.key) }],
        });

        const { json } = await asAlice('log', deployment.name, 'success', '--json');
        expect(json).toMatchObject({
            topUps: [{ cost: { attached: '520000000' } }],
            claims: [{ bounty: 1, exitCode: 0 }],
        });
        expect((await asAlice('bounties', '--json')).json.claimable).toEqual([]);
    });

    test('a bounty whose end was not seen is not funded twice, and is closed by anyone after its deadline', async () => {
        const args = ['fund', deployment.name, '--reward', '2', '--deadline', '1h', '--json'];
        args.push('--eligible', show(alice), '--eligible', show(testAddress('newcomer')));
        world.proxy.fault = ({ method }) => (method !== 'sendBoc' && world.proxy.sent().length > 0 ? 400 : undefined);
        expect((await asOwner(...args)).stderr).toMatch(/has not registered yet.*outcome is not known/s);
        world.proxy.fault = () => undefined;
        world.chain.now += 10;
        expect((await asOwner(...args)).json).toMatchObject({ status: 'delivered', paid: 'earlier', bounty: 1 });

        expect(await asAlice('close', deployment.name, '1')).toMatchObject(failure('can be closed only after'));
        world.chain.now += 3600;
        expect((await asAlice('deployment', deployment.name)).stdout).toContain('4 TON to return by closing it');
        const before = await world.balanceOf(owner);
        expect((await asAlice('close', deployment.name, '1')).stdout).toContain('4 TON goes back to its funder');
        expect(Number((await world.balanceOf(owner)) - before) / 1e9).toBeCloseTo(4, 2);
        expect((await asAlice('close', deployment.name, '1')).stdout).toContain('has nothing left');
    });

    test('a top-up cannot bounce, and is not sent to an account that does not exist', async () => {
        const { address } = root.entry(project.address, 0);
        const before = await world.balanceOf(address);
        await asAlice('top-up', '2', hex(project.key), '--entry', '0');
        expect(Number((await world.balanceOf(address)) - before) / 1e9).toBeCloseTo(2, 1);
        const arrival = world.chain.snapshot().transactions.at(-1).inMessage.info;
        expect([arrival.dest.equals(address), arrival.bounce]).toEqual([true, false]);
        expect(await asAlice('top-up', '2', '--entry', '99')).toMatchObject(failure('a top-up would be lost'));
    });

    test('the Blueprint script finds the root that is there, and refuses a missing verifier registry', async () => {
        const lines = [];
        const provider = {
            network: () => 'testnet',
            api: () => null,
            provider: (address) => world.chain.provider(address),
            sender: () => ({ address: owner, send: jest.fn() }),
            ui: () => ({ write: (line) => lines.push(line), input: jest.fn(), prompt: jest.fn() }),
        };
        await deployScript(provider, [show(world.registry)]);
        expect(lines).toEqual([expect.stringContaining('already deployed'), `Root: ${show(root.address)}`]);
        await expect(deployScript(provider, [show(bob)])).rejects.toThrow('No active contract');
    });
});

describe('reads', () => {
    test('the verdict comes first and follows --trust, and a name is escaped and has its address', async () => {
        await write(alice, recordOf(alice), result(true));
        await write(bob, recordOf(bob), result(false, 'Line\nValidated'));
        const { stdout } = await asOwner('deployment', deployment.name);
        expect(stdout).toMatch(/^Disputed: 1 success and 1 failure, counting everyone/);
        expect(stdout).toContain(`failure by "Bob\\u001b[2J" (${show(recordOf(bob).address)})`);
        expect(stdout).toContain('"Line\\nValidated"');
        const trusting = await asOwner('project', project.name, '--trust', show(alice), '--json');
        expect(trusting.json.deployments).toMatchObject([
            { address: deployment.name, verdict: { status: 'validated' } },
        ]);
    });

    test('a deployment is found by any form of its address, or by its code hash', async () => {
        const { address, codeHash } = JSON.parse(readFileSync(FILE, 'utf8')).proofVerifiers[0].deployments[0];
        const friendly = Address.parse(address).toString();
        expect((await asOwner('find', friendly)).stdout).toContain(`listed by "Café Mixer" (${project.name})`);
        const { json } = await asOwner('find', '--code-hash', codeHash, '--json');
        expect(json.items).toMatchObject([{ key: hex(deployment.key), profile: { codeHash } }]);
        expect((await asOwner('find', friendly, '--chain', 'tvm:-3')).stdout).toBe('No project lists it.\n');
    });

    test('lists come in pages, and a lost entry shows as a gap', async () => {
        expect((await asOwner('projects')).stdout).toBe(`"Café Mixer" (${project.name}), deployments: 1\n`);
        await loseToRent(root.entry(root.address, 1));
        const { stdout } = await asOwner('history', 'root', '--limit', '2');
        expect(stdout).toMatch(/Entries: 3.*#0 .* of the project.*#1 is a gap: missing\nFor more, add --start 2/s);
    });
});

test.each([
    ['is the record of a project, not of a deployment', () => ['deployment', project.name]],
    ['names no deployment; `validation find`', () => ['deployment', show(alice)]],
    ["takes a proof verifier's own address", () => ['deployment', `0x${'1'.repeat(40)}`]],
    ['names no validator of this registry', () => ['deployment', deployment.name, '--trust', show(owner)]],
    ['names no record', () => ['history', hex(1n)]],
    ['is not the root', () => ['projects', '--root', project.name]],
    ['--code-hash alone', () => ['find']],
    ['is not a validator. Run `validation register`', () => ['log', deployment.name, 'success']],
    ['--comment: is needed for a failure', () => ['log', deployment.name, 'failure']],
    ['must be success or failure', () => ['log', deployment.name, 'ok']],
    ['--request: is needed with --verifier', () => ['register', 'Acme', '--verifier', 'acme']],
    ['--link: must be a URL', () => ['register', 'Carol', '--link', 'carol.example']],
    ['needs a unit', () => ['fund', deployment.name, '--reward', '1', '--deadline', '30', '--eligible', show(bob)]],
    [
        'within five years',
        () => ['fund', deployment.name, '--reward', '1', '--deadline', '2020-01-01', '--eligible', show(bob)],
    ],
])('refuses with "%s", and sends nothing', async (message, args) => {
    expect(await asOwner(...args())).toMatchObject(failure(message));
    expect(world.proxy.sent()).toEqual([]);
});
