import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { formatRequest, httpSigner, signRequest } from '../../src';
import { program } from '../../src/cli/main';
import { keys, newRequest, REGISTRY } from '../registry/quorum/fixtures';
import { writeKey } from '../support/cli';
import { testAddress } from '../support/keys';
import { scratchFolder } from '../support/scratch';
import { BUILT_CLI, measureNode } from '../support/startup';

const at = scratchFolder();
// A system that is built on the registry has a reference of its own.
const pagesOf = (name) =>
    existsSync(`docs/${name}`) ? [`docs/${name}/commands.md`] : ['docs/commands.md', `docs/registry/${name}.md`];
const referenceOf = (name) =>
    pagesOf(name)
        .filter(existsSync)
        .map((page) => readFileSync(page, 'utf8'))
        .join('\n');
const children = [];
afterEach(() => children.splice(0).forEach((child) => child.kill('SIGKILL')));

function start(args, env = {}) {
    const child = spawn(process.execPath, [BUILT_CLI, ...args], { env });
    children.push(child);
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    return { child, ended: once(child, 'close').then(([code]) => ({ code, stderr })) };
}

test.each(program.commands.map((command) => [command.name(), command]))(
    '%s has an example in its help, and is in the reference with its flags',
    (name, command) => {
        let help = '';
        command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
        const example = new RegExp(`Example:\\n  verifier-registry ${name}\\b(.*)`).exec(help)[1];
        const flags = command.options.map(({ long }) => long);
        expect(flags).toEqual(expect.arrayContaining(example.match(/--[\w-]+/g) ?? []));

        const reference = referenceOf(name);
        expect(reference).toMatch(new RegExp(`^[|-] \`${name}[ \`]`, 'm'));
        const documented = reference.match(/--[\w-]+|\b[A-Z]+_[A-Z_]+/g);
        const variables = command.options.flatMap(({ envVar }) => envVar ?? []);
        expect([...flags, ...variables].filter((word) => !documented.includes(word))).toEqual([]);
    },
);

test('--help and sign load no emulator, compiler or client', () => {
    const packagesOf = (...args) => {
        const { modules } = measureNode([BUILT_CLI, ...args]);
        return [...new Set(modules.flatMap((file) => /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? []))];
    };
    expect(packagesOf('--help')).toEqual(['commander']);

    writeFileSync(at('r'), formatRequest(newRequest()));
    const loaded = packagesOf('sign', at('r'), '--key', writeKey(at('key'), keys[0].seed));
    expect(loaded).toContain('@ton/core');
    expect(loaded.filter((name) => /sandbox|func-js|tolk|blueprint|^@ton\/ton$/.test(name))).toEqual([]);
});

test.each([
    [['sing\u001b'], /unknown command 'sing\\u001b'.*--help/s],
    [['sign', 'request.json'], /'--key <file>' not specified\nExample: verifier-registry sign /],
])('the usage error in %j fails with a hint', async (args, hint) => {
    expect(await start(args).ended).toEqual({ code: 1, stderr: expect.stringMatching(hint) });
});

test('a closed pipe is no failure', async () => {
    const { child, ended } = start(['inspect', 'tests/fixtures/request-v1.json']);
    child.stdout.destroy();
    expect(await ended).toEqual({ code: 0, stderr: '' });
});

describe('cosigner', () => {
    // The timer stands for a database connection, which must not keep the process alive.
    const HOLD = 'setInterval(() => {}, 1000);';
    const POLICY = `({ description }) => description.target.toRawString() === '${testAddress('target').toRawString()}'`;

    function startWith(file, source) {
        writeFileSync(at(file), source);
        const flags = ['--key', writeKey(at('key'), keys[0].seed), '--verifier', 'acme', '--policy', at(file)];
        const env = { VERIFIER_REGISTRY: REGISTRY.toString(), COSIGNER_TOKEN: 'sesame' };
        return start(['cosigner', ...flags, '--port', '0', '--json'], env);
    }
    const urlOf = async (child) => JSON.parse((await once(child.stdout, 'data'))[0]).url;
    const ask = (url, token, changes = {}) => signRequest(newRequest(changes), httpSigner(url, { token }));

    test.each([
        ['policy.cjs', 'SIGINT', `${HOLD} module.exports = ${POLICY};`],
        ['policy.mjs', 'SIGTERM', `await 0; export const policy = ${POLICY};`],
    ])('signs by %s, for the holder of the token, until %s', async (file, signal, source) => {
        const { child, ended } = startWith(file, source);
        const url = await urlOf(child);
        expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
        expect((await ask(url, 'sesame')).signatures[0].publicKey).toEqual(keys[0].publicKey);
        await expect(ask(url, 'sesame', { target: testAddress('other') })).rejects.toThrow('403');
        await expect(ask(url, 'guess')).rejects.toThrow('401');

        child.kill(signal);
        const { code, stderr } = await ended;
        const log = stderr.trim().split('\n');
        expect(JSON.parse(log[0]).op).toBe('0x0000002a');
        expect([code, ...log.map((line) => JSON.parse(line).decision)]).toEqual([
            0,
            'signed',
            'refused',
            'unauthorised',
        ]);
    });

    test('stops when its log cannot be written', async () => {
        const { child, ended } = startWith('policy.mjs', `export default ${POLICY};`);
        const url = await urlOf(child);
        child.stderr.destroy();
        await expect(ask(url, 'guess')).rejects.toThrow('401');
        expect((await ended).code).toBe(1);
    });

    test.each([
        [`${HOLD} module.exports = { approve: true };`, 'must export a function'],
        ['throw new Error("no database");', 'could not be loaded as a JavaScript module: Error: no database'],
    ])('does not start with the policy %s', async (source, reason) => {
        expect(await startWith('policy.cjs', source).ended).toEqual({
            code: 1,
            stderr: expect.stringContaining(reason),
        });
    });
});
