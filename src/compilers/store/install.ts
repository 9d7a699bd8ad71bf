// Installing a release with the user's own npm, which knows their registry, proxy and login.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { limiter } from '../../input/concurrency';
import { fileError } from '../../input/files/read';
import { findRelease, installedReleases } from '../installed';
import { compilersFolder, FUNC_DRIVER, isStored, mayFetch, PACKAGES, placeOf, releasesOf } from './catalog';
import { RELEASES } from './releases';

const NPM_MS = 300_000;
const inTurn = limiter(1);

/** Those that are installed, and then those that would be fetched, newest first. */
export function offeredReleases(project: string, name: string): string[] {
    return [...new Set([...installedReleases(project, name), ...(mayFetch() ? releasesOf(name).reverse() : [])])];
}

/** Fetches a release that is missing, if the user allows that and the table has it. A stranger may have named it. */
export async function provide(project: string, name: string, release: string): Promise<void> {
    if (mayFetch() && releasesOf(name).includes(release) && !findRelease(project, name, release)) {
        await install(name, release);
    }
}

export async function install(name: string, release: string): Promise<void> {
    if (name === PACKAGES.func) {
        await install(FUNC_DRIVER.name, FUNC_DRIVER.release);
    }
    await inTurn(async () => isStored(name, release) || installAnew(name, release));
}

async function installAnew(name: string, release: string): Promise<void> {
    const spec = `${name}@${release}`;
    const staging = makeStagingFolder();
    try {
        writeFileSync(path.join(staging, 'package.json'), '{ "private": true }');
        await npm(staging, spec, 'pack', spec);
        const tarball = readdirSync(staging).find((file) => file.endsWith('.tgz')) ?? '';
        const hash = createHash('sha512')
            .update(readFileSync(path.join(staging, tarball)))
            .digest('base64');
        if (hash !== RELEASES[name]?.[release]) {
            throw new VerifierRegistryError(
                `The registry's ${spec} does not have the hash that this package ships. Nothing was installed`,
            );
        }
        await npm(staging, spec, 'install', `./${tarball}`, '--no-audit', '--no-fund', '--omit=optional');
        rmSync(path.join(staging, tarball));
        renameSync(staging, placeOf(name, release));
    } catch (error) {
        // Another process may have been quicker.
        if (!isStored(name, release)) {
            throw error;
        }
    } finally {
        rmSync(staging, { recursive: true, force: true });
    }
}

function makeStagingFolder(): string {
    try {
        mkdirSync(compilersFolder(), { recursive: true });
        return mkdtempSync(path.join(compilersFolder(), '.staging-'));
    } catch (error) {
        throw fileError(compilersFolder(), error);
    }
}

/** Of npm's words only its code is given, since the rest can hold the registry's address and login. */
async function npm(cwd: string, spec: string, ...args: string[]): Promise<void> {
    // Under `npm run`, these would send it to the caller's project.
    const env = Object.fromEntries(
        Object.entries(process.env).filter(
            ([name]) => !/^npm_config_(local_prefix|global|dry_run|workspaces?)$/i.test(name),
        ),
    );
    const options = { cwd, env, timeout: NPM_MS, shell: process.platform === 'win32' };
    await promisify(execFile)('npm', [...args, '--ignore-scripts', '--loglevel=error'], options).catch(
        (error: { stderr?: string; code?: unknown }) => {
            const code = /\bcode (\w+)/.exec(error.stderr ?? '')?.[1] ?? String(error.code);
            throw new VerifierRegistryError(`npm could not get ${spec} (${code}). \`npm pack ${spec}\` shows why`);
        },
    );
}
