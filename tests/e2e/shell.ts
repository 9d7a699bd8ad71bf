// A user's terminal: one bash, in an empty folder, with the packed CLI on its path.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { sleep } from '../../src/input/sleep';
import { listen } from '../../src/web/http';

export const blocksOf = (page: string) =>
    [...fs.readFileSync(page, 'utf8').matchAll(/^```sh\n(.*?)^```/gms)].map(([, code]) => code);

/** Installs the tarball in `folder`, with the repository's dependencies. */
function installPackedCli(folder: string) {
    const { scripts, ...manifest } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
    const staged = path.join(folder, 'staged');
    // Before version 11, npm runs `prepare` in spite of --ignore-scripts, and would delete dist under other tests.
    manifest.files.forEach((name) => fs.cpSync(name, path.join(staged, name), { recursive: true }));
    fs.writeFileSync(
        path.join(staged, 'package.json'),
        JSON.stringify({ ...manifest, scripts: { ...scripts, prepare: undefined } }),
    );
    const pack = ['pack', staged, '--ignore-scripts', '--offline', '--silent', '--no-update-notifier'];
    execFileSync('tar', ['xzf', execFileSync('npm', pack, { cwd: folder, encoding: 'utf8' }).trim()], { cwd: folder });
    fs.symlinkSync(path.resolve('node_modules'), path.join(folder, 'node_modules'));
    const bin = path.join(folder, 'package', manifest.bin['verifier-registry']);
    fs.chmodSync(bin, 0o755);
    fs.symlinkSync(bin, path.join(folder, 'verifier-registry'));
}

/** Below those that the system hands out, which another test's server or connection could take before ours listens. */
let nextPort = 15_000 + (process.pid % 150) * 100;

async function freePort() {
    for (;;) {
        const server = await listen({ port: nextPort++ }, async () => {}).catch(() => null);
        if (server) {
            await server.close();
            return new URL(server.url).port;
        }
    }
}

/** The ports that the docs name, each with a free one to stand for it. */
export async function freePorts() {
    const ports = {};
    for (const named of [8081, 8090, 8091, 8092, 8093, 8094, 8095]) {
        ports[named] = await freePort();
    }
    return ports;
}

export function startShell(endpoint: string, ports: Record<string, string>) {
    const folder = fs.mkdtempSync(path.join(tmpdir(), 'verifier-operating-'));
    installPackedCli(folder);
    const env = {
        PATH: `${folder}${path.delimiter}${process.env.PATH}`,
        HOME: folder,
        VERIFIER_ENDPOINT: endpoint,
        npm_config_offline: 'true',
        npm_config_update_notifier: 'false',
    };
    const bash = spawn('bash', ['-e', '-o', 'pipefail'], { cwd: folder, env, detached: true });
    bash.stdout.on('data', (text) => (shell.printed += text));
    // Commands get an input that stays open and silent. On Node 24, Blueprint fails at its end if that has closed.
    bash.stdin.write('exec 2>&1 9< <(tail -f /dev/null)\n');

    async function waitFor(text: string, from: number, ms = Infinity) {
        const deadline = performance.now() + ms;
        while (!shell.printed.includes(text, from)) {
            if (bash.exitCode !== null || performance.now() > deadline) {
                throw new Error(`The shell never printed "${text}":\n${shell.printed.slice(from)}`);
            }
            await sleep(20);
        }
    }

    const shell = {
        folder,
        printed: '',
        /** Types a block, with this run's ports, and gives all that it printed. Any failure ends the shell. */
        async type(block: string) {
            const from = shell.printed.length;
            const script = block.replace(/\b(8081|809[0-5])\b/g, (port) => ports[port]);
            bash.stdin.write(`{\n${script}\n} <&9\necho "end of block"\n`);
            await waitFor('end of block', from);
            for (const [, port] of script.matchAll(/--port (\d+) &$/gm)) {
                await waitFor(`http://127.0.0.1:${port}`, from, 90_000);
            }
            return shell.printed.slice(from);
        },
        async close() {
            // The shell leads a process group, which holds the servers that it started.
            const closed = once(bash.stdout, 'close');
            process.kill(-bash.pid, 'SIGKILL');
            await closed;
            fs.rmSync(folder, { recursive: true });
        },
    };
    return shell;
}
