// A small registry with one of each case that the API and the pages must tell apart.
import { toNano } from '@ton/core';
import { startValidationServer, type ValidationServerOptions } from '../../../src/server';
import { type Author, type DeploymentProfile, ValidationRegistry } from '../../../src/validation';
import { sha256, testAddress } from '../../support/keys';
import { LaidOutRegistry } from '../support/laid-out-registry';
import { DEPLOYMENT, PROJECT, PROOF_VERIFIER } from '../support/samples';

export const hex = (key: bigint) => key.toString(16).padStart(64, '0');
export const wallet = (name: string): Author => ({ address: testAddress(name), verifierId: null });
export const friendly = (name: string) => testAddress(name).toString({ testOnly: true });
export const evm = (name: string) => `0x${sha256(name).toString('hex', 0, 20)}`;

/** Within the 64 bytes of a name. */
export const HOSTILE = `"'><script>alert(1)</script><img src=/x>\u202e\u001b\u0085&lt;`;
const LONG = `${HOSTILE}\n${'W'.repeat(130)}`;
const HOSTILE_URL = `javascript:alert(1)//${HOSTILE}`;
const FILES = { circuit: 'a.r1cs', powersOfTau: 'a.ptau', provingKey: 'withdraw.zkey', source: 'V.sol' };
const RECIPE = { kind: 'groth16-solidity', ...FILES, snarkjs: '0.7.6', solc: '0.8.28' };

export function createScene() {
    const root = ValidationRegistry.createFromConfig({ verifierRegistry: testAddress('verifiers') });
    const chain = new LaidOutRegistry(root, 1_750_000_000);
    const write: typeof chain.write = (...args) => {
        chain.now += 3600;
        return chain.write(...args);
    };

    function project(owner: string, profile = PROJECT, proofVerifier = PROOF_VERIFIER) {
        const key = write(wallet(owner), 'root', 0n, { kind: 'createProject', id: 1n, profile });
        write(wallet(owner), 'project', key, { kind: 'describeProofVerifier', number: 0, profile: proofVerifier });
        const list = (address: string, fields: Partial<DeploymentProfile> = {}) => {
            const profile = { ...DEPLOYMENT, address, codeHash: sha256(address), ...fields };
            return write(wallet(owner), 'project', key, { kind: 'addDeployment', proofVerifier: 0, profile });
        };
        return { key, list };
    }

    function validator(name: string, author = wallet(name), profile = { name, about: '', links: [] as string[] }) {
        const key = write(author, 'root', 0n, { kind: 'registerValidator', profile });
        const log = (deployment: bigint, success: boolean, comment = success ? '' : 'The code differs.') =>
            write(author, 'validator', key, { kind: 'validate', deployment, success, comment, bounties: [] });
        return { key, log };
    }

    const [mixer, copycat] = [project('owner'), project('copycat')];
    const [alice, stranger, owner] = [validator('Alice'), validator('Stranger'), validator('owner')];
    const acme = validator('Acme', { address: testAddress('admin'), verifierId: 7n });
    write(wallet('Alice'), 'validator', alice.key, { kind: 'endorse', validator: acme.key, endorsed: true });

    const steps = ['Download the files.', 'Rebuild the verifier and compare it with the deployed code.'];
    const validated = mixer.list(evm('validated'), {
        instructions: JSON.stringify({ version: 1, steps, recipe: RECIPE }),
    });
    alice.log(validated, true, 'It matches the tagged commit.');
    acme.log(validated, true, 'Every step of the groth16-solidity recipe passed.');
    owner.log(validated, true);
    const terms = { reward: toNano(5), places: 2, eligible: [alice.key, acme.key] };
    write(wallet('funder'), 'deployment', validated, {
        kind: 'fundBounty',
        terms: { ...terms, deadline: 2 ** 32 - 1 },
    });
    const ended = { ...terms, reward: toNano(77), deadline: chain.now };
    write(wallet('funder'), 'deployment', validated, { kind: 'fundBounty', terms: ended });

    // It fails, is listed again by its owner, and again by another project in other spellings.
    const failed = mixer.list(evm('relisted'));
    alice.log(failed, false, 'The key has no phase 2 contribution.');
    const relisted = mixer.list(evm('relisted'), { commit: 'another' });
    acme.log(relisted, true);
    const copied = copycat.list(evm('relisted').toUpperCase(), {
        chain: 'EIP155:1',
        codeHash: sha256(evm('relisted')),
    });
    alice.log(copied, true);

    const contested = mixer.list(evm('contested'));
    stranger.log(contested, false);
    alice.log(contested, true);
    const onBase = mixer.list(evm('contested'), { chain: 'eip155:8453' });
    copycat.list(evm('contested'), { codeHash: sha256('other code') });
    const onTon = mixer.list(testAddress('on ton').toString(), { chain: 'tvm:-239' });

    const hostileProject = project(
        'mallory',
        {
            title: HOSTILE,
            description: LONG,
            team: LONG,
            repository: HOSTILE_URL,
            website: `https://example.org/${HOSTILE}`,
        },
        { name: HOSTILE, proofSystem: '<b>\u202e', needsTrustedSetup: false },
    );
    const hostile = hostileProject.list(`${HOSTILE}${'W'.repeat(64)}`, {
        chain: '"><svg onload=alert(1)>',
        commit: HOSTILE,
        explorer: 'https://bank.example@evil.example/',
        artifacts: [{ name: HOSTILE, url: `data:text/html,${HOSTILE}`, sha256: sha256('file') }],
        instructions: JSON.stringify({ version: 1, steps: [LONG, `Z${'\u0301\u0316'.repeat(80)}`], recipe: RECIPE }),
    });
    const shapeless = hostileProject.list(evm('shapeless'), { instructions: LONG });
    const mallory = validator('Mallory', wallet('Mallory'), { name: HOSTILE, about: LONG, links: [HOSTILE_URL] });
    mallory.log(hostile, false, LONG);
    write(wallet('mallory'), 'project', hostileProject.key, {
        kind: 'describeProject',
        profile: {
            ...PROJECT,
            title: HOSTILE,
            description: LONG,
            repository: HOSTILE_URL,
            website: `https://example.org/${HOSTILE}`,
        },
    });
    write(wallet('mallory'), 'project', hostileProject.key, { kind: 'offerOwnership', heir: testAddress('heir') });
    write(wallet('heir'), 'project', hostileProject.key, { kind: 'acceptOwnership' });

    return {
        chain,
        projects: { mixer, copycat, hostile: hostileProject },
        validators: { alice, acme, stranger, owner, mallory },
        deployments: { validated, failed, relisted, copied, contested, onBase, onTon, hostile, shapeless },

        /** It trusts Alice, who endorses Acme. */
        start: (options: Partial<ValidationServerOptions> = {}) =>
            startValidationServer({
                client: chain,
                root: root.address,
                network: 'local',
                port: 0,
                trusted: [alice.key],
                log: () => {},
                ...options,
            }),
    };
}

/** Every page, with each kind of record that it can show. */
export function pagesOf({ projects, validators, deployments }: ReturnType<typeof createScene>): string[] {
    const pages = (kind: string, keys: bigint[]) =>
        keys.flatMap((key) => [`/${kind}s/${hex(key)}`, `/history/${kind}/${hex(key)}`]);
    return [
        ...['/', '/projects', '/validators', `/history/root/${hex(0n)}`],
        ...['Mixer', evm('contested'), evm('nothing'), HOSTILE].map((text) => `/search?q=${encodeURIComponent(text)}`),
        ...pages('project', [projects.mixer.key, projects.hostile.key]),
        `/projects/${hex(projects.hostile.key)}/proof-verifiers/0`,
        ...pages('validator', [validators.alice.key, validators.mallory.key]),
        ...pages('deployment', [
            deployments.validated,
            deployments.relisted,
            deployments.hostile,
            deployments.shapeless,
        ]),
        `/deployments/${hex(deployments.relisted)}/listings`,
        ...[deployments.failed, deployments.contested, deployments.onBase].map((key) => `/deployments/${hex(key)}`),
        `/deployments/${hex(deployments.contested)}?trust=none`,
    ];
}
