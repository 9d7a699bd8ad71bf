// The command and the policy on a chain, with a true deployment and one whose sources are not its code.
import { Address, beginCell, Cell, contractAddress } from '@ton/core';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
    buildForwardBody,
    collectSignatures,
    createRequest,
    httpSigner,
    parseRequest,
    requestHash,
} from '../../../src';
import { walletFromEnvironment } from '../../../src/chain/wallet/wallet';
import { formatKey } from '../../../src/input/bytes';
import { startLocalnet } from '../../../src/localnet';
import { validationPolicy } from '../../../src/server';
import { buildChange, ValidationReader } from '../../../src/validation';
import { compileFunc } from '../../../tools/func';
import { send } from '../../support/chain';
import { cli, failure, writeKey } from '../../support/cli';
import { testKeys } from '../../support/keys';
import { ADMIN, SENDER, STRANGER } from '../../support/registry';
import { scratchFolder } from '../../support/scratch';
import { BUILT_CLI } from '../../support/startup';
import { TEST_WALLET_PHRASE } from '../../support/wallet-phrase';
import { AMPLE, deployPopulated } from '../support/fixture';
import { VALIDATOR } from '../support/samples';
import { FUNC_RECIPE, FUNC_SOURCES, funcProfile, loopbackServers } from './world';

// Co-signers in other processes go by the real time, and a chain's clock cannot be put back.
jest.mock('../../support/chain', () => {
    const actual = jest.requireActual('../../support/chain');
    const createChain = async () => Object.assign(await actual.createChain(), { now: Math.floor(Date.now() / 1000) });
    return { ...actual, createChain };
});

const { serve, publish } = loopbackServers();
const at = scratchFolder();
const EARLIER_WORDING = 'Every step of the func recipe passed.';
const PASSED = `${EARLIER_WORDING} Not checked: the verification key, and what the code does with it.`;

let fixture, localnet, honest, tampered, env;
/** Deployments whose downloads wait until the test answers them. */
const slow = [];
const downloads = [];

beforeAll(async () => {
    fixture = await deployPopulated();
    const { chain, project, root, verifiers } = fixture;
    const code = await compileFunc(FUNC_RECIPE.targets, '0.2.0', (name) => FUNC_SOURCES[name]);
    const init = { code, data: Cell.EMPTY };
    const address = contractAddress(0, init);
    await send(chain, { from: STRANGER, to: address, init });
    const list = (artifacts, commit = '') =>
        fixture.addDeployment(project, { ...funcProfile(code, artifacts), address: address.toString(), commit });

    const artifacts = await publish(FUNC_SOURCES);
    honest = await list(artifacts);
    tampered = await list(await publish({ ...FUNC_SOURCES, 'lib/answer.fc': 'int answer() inline { return 43; }' }));
    const url = await serve((_, response) => downloads.push(response));
    for (const commit of ['a', 'b', 'c']) {
        slow.push(await list([{ ...artifacts[0], url }, artifacts[1]], commit));
    }
    localnet = await startLocalnet({ port: 0, blockchain: chain });
    env = {
        no_proxy: '127.0.0.1',
        VERIFIER_NETWORK: 'local',
        VERIFIER_ENDPOINT: localnet.url,
        VERIFIER_REGISTRY: verifiers.address.toString(),
        VALIDATION_REGISTRY: root.address.toString(),
    };
});
beforeEach(() => void (fixture.chain.now = Math.floor(Date.now() / 1000)));
afterAll(() => localnet.close());

const validation = ({ key }, success = true, comment = PASSED) =>
    buildChange({ kind: 'validate', deployment: key, success, comment, bounties: [] });

function requestOf(payload, fields = {}) {
    const message = { verifier: 'acme', sender: SENDER, target: fixture.acme.address, payload, ...fields };
    return createRequest({ network: 'local', registry: fixture.verifiers.address, ...message });
}

async function until(isDone) {
    while (!(await isDone())) {
        await sleep(200);
    }
}

const check = ({ address }, flags, more = {}) =>
    cli(['validation', 'check', address.toString(), '--json', ...flags], {
        ...env,
        XDG_CACHE_HOME: at('cache'),
        ...more,
    });

async function resultsOf({ key }) {
    const reader = await ValidationReader.open(fixture.chain, fixture.root.address);
    return (await reader.summary(key)).results.items;
}

describe('validation check', () => {
    test('logs a failure with its step, and nothing of a check that could not run', async () => {
        const wallet = { WALLET_MNEMONIC: TEST_WALLET_PHRASE, WALLET_VERSION: 'v4r2' };
        const { address } = await walletFromEnvironment('local', wallet);
        await localnet.faucet(address, AMPLE);
        await fixture.registerValidator({ address, verifierId: null });

        const refused = await check(tampered, ['--submit'], wallet);
        expect(refused).toMatchObject({ code: 1, json: { check: { outcome: 'could-not-run', step: 'artifacts' } } });
        expect(await resultsOf(tampered)).toEqual([]);

        const { code, json, stderr } = await check(tampered, ['--submit', '--allow-private'], wallet);
        expect(stderr).toContain('compile: checking that the source compiles to the code at the address');
        expect([code, json.check.comment]).toEqual([2, expect.stringMatching(/^Step compile failed: /)]);
        expect(await resultsOf(tampered)).toMatchObject([{ success: false, comment: json.check.comment }]);

        await cli(['validation', 'log', tampered.address.toString(), 'failure', '--comment', 'A backdoor.'], {
            ...env,
            ...wallet,
        });
        const submit = (...flags) => check(tampered, ['--submit', '--allow-private', ...flags], wallet);
        expect(await submit()).toMatchObject(failure('a finding of its own: "A backdoor."'));
        await submit('--replace');
        expect(await resultsOf(tampered)).toMatchObject([{ comment: json.check.comment }]);
    });

    test.each([
        [['--dry-run'], '--submit: is needed'],
        [['--max-memory', '1.5'], '--max-memory: must be'],
        [['--rpc', 'localhost'], '--rpc: must be'],
    ])('refuses %j', async (flags, reason) => {
        expect(await check(honest, flags)).toMatchObject(failure(reason));
    });
});

describe('the policy', () => {
    const CHECKING = { refuse: 'Still checking; ask again' };
    function newPolicy(options = {}) {
        const place = { client: fixture.chain, root: fixture.root.address, verifier: 'acme', admin: ADMIN };
        const chains = { 'tvm:local': fixture.chain };
        return validationPolicy({ ...place, chains, allowPrivate: true, log() {}, ...options });
    }

    test('refuses every other change, target and verifier, and starts no check for them', async () => {
        const policy = newPolicy();
        const reasonFor = async (...args) => (await policy(requestOf(...args))).refuse;
        for (const payload of [
            buildChange({ kind: 'endorse', validator: fixture.checker.key, endorsed: true }),
            buildChange({ kind: 'describeValidator', profile: VALIDATOR }),
            beginCell().storeSlice(validation(slow[0]).beginParse()).storeBit(1).endCell(),
            Cell.EMPTY,
        ]) {
            expect(await reasonFor(payload)).toContain('signs validations, and nothing else');
        }
        expect(await reasonFor(validation(slow[0]), { target: fixture.checker.address })).toContain('own record');
        expect(await reasonFor(validation(slow[0]), { verifier: 'other' })).toContain('own record');
        expect(await reasonFor(validation({ key: 1n }))).toBe('There is no such deployment');
        await expect(policy.start(1n)).rejects.toThrow('no such deployment');
        expect(downloads).toEqual([]);
    });

    test('answers at once while checks run, shares them, bounds them, and retries one that could not run', async () => {
        const log = jest.fn();
        const policy = newPolicy({ maxWaiting: 1, log });
        const ask = (deployment) => policy(requestOf(validation(deployment)));
        async function failDownload({ key }) {
            const done = policy.start(key);
            await until(() => downloads.length > 0);
            expect(downloads).toHaveLength(1);
            downloads.pop().writeHead(404).end();
            await done;
        }

        expect(await Promise.all([ask(slow[0]), ask(slow[0])])).toEqual([CHECKING, CHECKING]);
        expect(await ask(slow[1])).toEqual(CHECKING);
        expect((await ask(slow[2])).refuse).toContain('Too many checks');
        await failDownload(slow[0]);
        await failDownload(slow[1]);
        expect(await ask(slow[0])).toEqual({
            refuse: 'This co-signer could not run the step artifacts; ask again later',
        });
        expect(log.mock.calls).toEqual(Array(2).fill([expect.stringContaining('HTTP 404')]));

        const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 60_000);
        expect(await ask(slow[0]).finally(() => clock.mockRestore())).toEqual(CHECKING);
        await failDownload(slow[0]);
    });

    test("signs an earlier release's words too, and nothing over the validator's own finding unless it is told to", async () => {
        const { chain, project, verifiers } = fixture;
        const { profile } = await (await ValidationReader.open(chain, fixture.root.address)).deployment(honest.key);
        const listed = await fixture.addDeployment(project, {
            ...profile,
            address: Address.parse(profile.address).toRawString(),
        });
        const [policy, told] = [newPolicy(), newPolicy({ mayReplace: [listed.key] })];
        await Promise.all([policy, told].map((each) => each.start(listed.key)));
        expect(await policy(requestOf(validation(listed, true, EARLIER_WORDING)))).toBe(true);

        const finding = requestOf(validation(listed, false, 'A signal is free.'));
        const signatures = testKeys('acme', 2).map((key) => key.sign(requestHash(finding)));
        const body = buildForwardBody({ ...finding, signatures }, await verifiers.registry.getVerifier('acme'));
        await send(chain, { from: SENDER, to: verifiers.address, body, value: AMPLE });
        expect((await policy(requestOf(validation(listed)))).refuse).toContain('A signal is free');
        expect(await told(requestOf(validation(listed)))).toBe(true);
    });

    test('signs its own finding to the letter, for as long as it keeps it', async () => {
        const stop = new AbortController();
        const policy = newPolicy({ signal: stop.signal });
        const { comment } = await policy.start(tampered.key);
        const ask = (...result) => policy(requestOf(validation(tampered, ...result)));
        const found = { refuse: `This co-signer found failure, with the comment: ${comment}` };
        expect([await ask(true, comment), await ask(false, `${comment} `)]).toEqual([found, found]);

        stop.abort();
        const finished = Date.now();
        const clock = jest.spyOn(Date, 'now').mockReturnValue(finished + 59 * 60_000);
        const before = await ask(false, comment);
        clock.mockReturnValue(finished + 60 * 60_000);
        const after = await ask(false, comment).finally(() => clock.mockRestore());
        expect([before, after]).toEqual([true, CHECKING]);
    });
});

describe("a 2-of-3 quorum of `cosigner` processes with the manual's policy, the third being down", () => {
    const children = [];
    afterAll(() => children.forEach((child) => child.kill('SIGKILL')));

    async function startBackend({ seed }, index) {
        const flags = ['--key', writeKey(at(`key-${index}`), seed, 'local'), '--policy', at('policy.cjs')];
        const child = spawn(
            process.execPath,
            [BUILT_CLI, 'cosigner', ...flags, '--verifier=acme', '--port=0', '--json'],
            {
                env: {
                    ...env,
                    ADMIN: ADMIN.toString(),
                    EVM_RPC_URL: localnet.url,
                    CHECK_AT_START: formatKey(honest.key),
                },
            },
        );
        children.push(child);
        const firstCheck = once(child.stderr, 'data');
        const { url } = JSON.parse((await once(child.stdout, 'data'))[0]);
        expect(JSON.parse((await firstCheck)[0])).toMatchObject({ outcome: 'success' });
        return [url, httpSigner(url)];
    }

    test('logs a true result and refuses a false one', async () => {
        mkdirSync(at('node_modules'));
        symlinkSync(process.cwd(), at('node_modules/ton-verifier-registry'), 'junction');
        symlinkSync(path.resolve('node_modules/@ton'), at('node_modules/@ton'), 'junction');
        writeFileSync(
            at('policy.cjs'),
            /^```js\n(.*?)^```/ms.exec(readFileSync('docs/validation/recipes.md', 'utf8'))[1],
        );
        const signers = Object.fromEntries(await Promise.all(testKeys('acme', 2).map(startBackend)));
        const verifier = await fixture.verifiers.registry.getVerifier('acme');

        const flags = ['--allow-private', '--submit', '--request', at('request.json'), '--verifier', 'acme'];
        expect(await check(honest, flags)).toMatchObject({ code: 0, json: { check: { outcome: 'success' } } });
        const signed = await collectSignatures(parseRequest(readFileSync(at('request.json'))), { verifier, signers });
        const body = buildForwardBody(signed, verifier);
        await send(fixture.chain, { from: ADMIN, to: fixture.verifiers.address, body, value: AMPLE });
        expect(await resultsOf(honest)).toMatchObject([
            { validator: fixture.acme.key, success: true, comment: PASSED },
        ]);

        const lie = requestOf(validation(tampered));
        const answers = async () =>
            (await collectSignatures(lie, { verifier, signers }).catch((error) => error)).reports.map(
                ({ detail }) => detail,
            );
        expect(await answers()).toEqual(Array(2).fill(expect.stringContaining('Still checking')));
        await until(async () => !(await answers()).join().includes('Still checking'));
        expect(await answers()).toEqual(Array(2).fill(expect.stringContaining('found failure')));
    });
});
