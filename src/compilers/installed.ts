// Finding the tools that a user has installed. Nothing is loaded here, and nothing is installed.
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { FUNC_DRIVER, isStored, PACKAGES, placeOf, releasesOf } from './store/catalog';

interface Installed {
    folder: string;
    name: string;
    version: string;
}

export function installAdvice(specs: string[]): string {
    const stored = specs.flatMap((spec) => {
        const [, name = '', release = ''] = /(@?[^@:]+)@([^@]+)$/.exec(spec) ?? [];
        const tool = Object.entries(PACKAGES).find(([, each]) => each === name)?.[0];
        return tool && releasesOf(name).includes(release)
            ? `\`verifier-registry compilers install ${tool} ${release}\``
            : [];
    });
    const first = stored.length > 0 ? `run ${stored.join(' and ')}, or ` : '';
    return `${first}install what is missing with: npm install --save-dev --save-exact ${specs.join(' ')}`;
}

/** The name under which a second release is installed beside the first, such as `solc-0.8.20`. */
function aliasOf(name: string, release: string): string {
    return `${name.replace('@tact-lang/', 'tact-').replace(/^@.*\//, '')}-${release}`;
}

export function aliasSpec(name: string, release: string): string {
    return `${aliasOf(name, release)}@npm:${name}@${release}`;
}

/** What the project's own build uses. FunC's is func-js's, which pnpm keeps out of the project's `node_modules`. */
export function ownRelease(project: string, name: string): Installed | undefined {
    const driver = name === PACKAGES.func ? findInstalled(project, FUNC_DRIVER.name) : undefined;
    return findInstalled(driver?.folder ?? project, name);
}

export function findRelease(project: string, name: string, release: string): Installed | undefined {
    const inProject = [
        ownRelease(project, name),
        ...[name, aliasOf(name, release)].map((as) => findInstalled(project, as)),
    ].find((installed) => installed?.name === name && installed.version === release);
    return inProject ?? (isStored(name, release) ? findInstalled(placeOf(name, release), name) : undefined);
}

/** The project's own release first, then those under aliases and in the compilers' folder, newest first. */
export function installedReleases(project: string, name: string): string[] {
    const prefix = aliasOf(name, '');
    const aliased = foldersUp(project)
        .map((folder) => path.join(folder, 'node_modules'))
        .flatMap((folder) => (existsSync(folder) ? readdirSync(folder) : []))
        .flatMap((entry) => (entry.startsWith(prefix) ? entry.slice(prefix.length) : []));
    const others = [...aliased, ...releasesOf(name)].sort((a, b) => b.localeCompare(a, 'en', { numeric: true }));
    return [...new Set([ownRelease(project, name)?.version ?? '', ...others])].filter((release) =>
        findRelease(project, name, release),
    );
}

function foldersUp(from: string): string[] {
    const folder = path.resolve(from);
    return path.dirname(folder) === folder ? [folder] : [folder, ...foldersUp(path.dirname(folder))];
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
