// Finding the tools that a user has installed. Nothing is loaded here, and nothing is installed.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';

interface Installed {
    folder: string;
    name: string;
    version: string;
}

export function installAdvice(specs: string[]): string {
    return `install what is missing with: npm install --save-dev --save-exact ${specs.join(' ')}`;
}

/** The name under which a second release is installed beside the first, such as `solc-0.8.20`. */
function aliasOf(name: string, release: string): string {
    return `${name.replace('@tact-lang/', 'tact-').replace(/^@.*\//, '')}-${release}`;
}

export function aliasSpec(name: string, release: string): string {
    return `${aliasOf(name, release)}@npm:${name}@${release}`;
}

export function findRelease(project: string, name: string, release: string): Installed | undefined {
    return [name, aliasOf(name, release)]
        .map((installedAs) => findInstalled(project, installedAs))
        .find((installed) => installed?.name === name && installed.version === release);
}

/** For a compiler that is one package. */
export function findExactly(name: string, release: string, project: string): { folder: string; release: string } {
    const found = findRelease(project, name, release);
    if (!found) {
        throw new Error(installAdvice([specFor(project, name, release)]));
    }
    return { folder: found.folder, release };
}

/** What to install, so that a release which is there already stays. */
export function specFor(project: string, name: string, release: string): string {
    return findInstalled(project, name) ? aliasSpec(name, release) : `${name}@${release}`;
}

/** Looks where Node would. `require.resolve` cannot, since snarkjs does not export its package.json. */
export function findInstalled(from: string, installedAs: string): Installed | undefined {
    const folder = path.resolve(from, 'node_modules', installedAs);
    const manifest = path.join(folder, 'package.json');
    if (existsSync(manifest)) {
        const { name, version } = JSON.parse(readFileSync(manifest, 'utf8')) as Installed;
        return { folder: realpathSync(folder), name, version };
    }
    const parent = path.resolve(from, '..');
    return parent === path.resolve(from) ? undefined : findInstalled(parent, installedAs);
}
