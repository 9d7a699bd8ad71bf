// The compilers that can be installed, and the folder that holds them.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { homeFolder } from '../../input/files/home';
import { TON_PACKAGES } from '../packages';
import { RELEASES } from './releases';

export const PACKAGES = {
    ...TON_PACKAGES,
    solc: 'solc',
    snarkjs: 'snarkjs',
    circom: 'circom2',
};
export type Tool = keyof typeof PACKAGES;

/** What drives any build of FunC. */
export const FUNC_DRIVER = { name: '@ton-community/func-js', release: '0.11.0' };

/** Oldest first. */
export function releasesOf(name: string): string[] {
    return Object.hasOwn(RELEASES, name) ? Object.keys(RELEASES[name] ?? {}) : [];
}

/** The version that a build gives as its own, which is all that some clients state. */
export function versionOfBuild(release: string): string {
    return release.startsWith('0.4.5-tvmbeta') ? '0.4.4' : release.replace(/-.*/, '');
}

export function isBuildOf(version: string, release: string): boolean {
    return release === version || release.startsWith(`${version}-`) || versionOfBuild(release) === version;
}

export function compilersFolder(): string {
    return path.resolve(process.env.VERIFIER_COMPILERS || homeFolder(process.env, 'XDG_DATA_HOME', 'compilers'));
}

/** Each release is a small npm project of its own, so that none changes another's dependencies. */
export function placeOf(name: string, release: string): string {
    return path.join(compilersFolder(), `${name.replace('@', '').replace('/', '-')}-${release}`);
}

export function isStored(name: string, release: string): boolean {
    return releasesOf(name).includes(release) && existsSync(path.join(placeOf(name, release), 'node_modules', name));
}

export function mayFetch(): boolean {
    return /^(1|true|yes)$/i.test(process.env.VERIFIER_FETCH_COMPILERS?.trim() ?? '');
}
