// The built `cosigner` command as a process, in a scratch folder with a key and a policy.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { httpSigner } from '../../../src';
import { formatKeyFile, storedKey } from '../../../src/signer/key-file/format';
import { scratchFolder } from '../../support/scratch';
import { keys, newRequest, REGISTRY } from '../quorum/fixtures';

export function useCosignerProcess() {
    const children = [];
    afterEach(() => children.splice(0).forEach((child) => child.kill('SIGKILL')));
    const at = scratchFolder();
    const write = (name: string, text: string, mode = 0o600) => writeFileSync(at(name), text, { mode });
    beforeEach(() => {
        write('key', formatKeyFile(storedKey(keys[0].seed, 'testnet')));
        write('policy.cjs', 'module.exports = () => true;');
    });

    /** Resolves once it listens or has ended. */
    async function start(flags: string[], env = {}) {
        const policy = flags.includes('--policy') || flags.includes('--feed') ? [] : ['--policy', 'policy.cjs'];
        const args = [
            'cosigner',
            '--verifier',
            'acme',
            '--registry',
            REGISTRY.toRawString(),
            '--port',
            '0',
            '--json',
            ...policy,
            ...flags,
        ];
        const child = spawn(process.execPath, [path.resolve('dist/src/cli/main.js'), ...args], {
            cwd: at(),
            env: { NODE_PATH: process.env.NODE_PATH, ...env },
        });
        children.push(child);
        const printed = { stderr: '' };
        child.stderr.on('data', (text) => (printed.stderr += text));
        const result = JSON.parse(String((await once(child.stdout, 'data'))[0]));
        const sign = (token?: string) => httpSigner(result.url, { token })(newRequest(), AbortSignal.timeout(30_000));
        return { ...result, child, printed, sign };
    }
    return { at, write, start };
}
