import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { program } from '../../../src/cli/main';
import { writeKey } from '../../support/cli';
import { scratchFolder } from '../../support/scratch';
import { keys } from '../../support/world';
import { useValidationWorld } from '../support/world';

const world = useValidationWorld();
const at = scratchFolder();

// A real shell runs the blocks. It hands each command to this process, since starting Node for each would take a minute.
const RELAY = String.raw`verifier-registry() {
    { printf '%s\0' "$WALLET_VERSION" "$VALIDATION_REGISTRY" "$@"; echo; } >&3
    read -r code <&3; IFS= read -r -d '' printed <&3
    printf %s "$printed"; return "$code"
}`;

test('the guide goes from nothing to a paid validation and its verdict', async () => {
    const blocks = [...readFileSync('docs/validation/guide.md', 'utf8').matchAll(/^```sh\n(.*?)^```/gms)].map(
        ([, code]) => code,
    );
    writeKey(at('one.key'), keys[0].seed, 'local');
    writeKey(at('two.key'), keys[1].seed, 'local');
    // The world's admin is the phrase's v4R2 wallet, so here the two versions swap their parts.
    const script = blocks.join('\n').replaceAll('WALLET_VERSION=v4r2', 'WALLET_VERSION=v5r1');
    const env = { PATH: process.env.PATH, WALLET_VERSION: 'v4r2', WALLET: world.wallet.address.toString() };
    const shell = spawn('bash', ['-e', '-o', 'pipefail', '-c', `${RELAY}\n${script}`], {
        cwd: at(),
        env,
        stdio: ['ignore', 'pipe', 'inherit', 'pipe'],
    });
    let printed = '';
    shell.stdout.on('data', (text) => (printed += text));
    const closed = once(shell, 'close');
    const errors = [];
    for await (const line of createInterface({ input: shell.stdio[3] })) {
        const [WALLET_VERSION, VALIDATION_REGISTRY, ...words] = line.split('\0').slice(0, -1);
        const args = words.map((word) => (/\.(json|key)$/.test(word) ? at(word) : word));
        const endpoint = ['sign', 'address'].includes(args[0]) ? [] : ['--endpoint', world.proxy.url];
        const { code, stdout, stderr } = await world.run([...args, ...endpoint], {
            WALLET_VERSION,
            VALIDATION_REGISTRY,
        });
        errors.push(...(code === 0 ? [] : [stdout + stderr]));
        shell.stdio[3].write(`${code}\n${stdout}\0`);
    }
    expect([errors, await closed]).toEqual([[expect.stringMatching(/Could not run.*no recipe/)], [0, null]]);
    expect(printed).toMatch(/Writes: 3\..*It is bounty 1\..*Bounty 1 pays 5\..*registered the validator as "Acme"/s);
    expect(printed).toMatch(/^Validated: 1 success and 0 failures from trusted validators\.$/m);
    expect(printed).toMatch(/#2 \S+ logged a success \("Rebuilt from the repository\."\)/);
});

test('each validation command is in the reference, with its flags, and its example uses no other', () => {
    const reference = readFileSync('docs/validation/commands.md', 'utf8');
    const { commands } = program.commands.find((command) => command.name() === 'validation');
    for (const command of commands) {
        let help = '';
        command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
        const flags = command.options.map(({ long }) => long);
        expect(flags).toEqual(expect.arrayContaining(help.split('Example:')[1].match(/--[\w-]+/g) ?? []));
        expect(reference).toMatch(new RegExp(`^\\| \`validation ${command.name()}[ \`]`, 'm'));
        expect(reference.match(/--[\w-]+/g)).toEqual(expect.arrayContaining(flags));
    }
});
