// Rewrites src/compilers/store/releases.ts from the npm registry. Each hash is that of a tarball that it downloaded.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** With the releases that have the interface that the adapters use. */
const PACKAGES = {
    '@ton-community/func-js': /^0\.11\.0$/,
    '@ton-community/func-js-bin': /^/,
    '@ton/tolk-js': /^/,
    '@tact-lang/compiler': /^[1-9][\d.]+$/,
    solc: /^0\.[5-9]\.\d+$/,
    snarkjs: /^0\.[6-9]\.\d+$/,
    circom2: /^0\.2\.\d\d$/,
};

const folder = mkdtempSync(path.join(tmpdir(), 'releases-'));
const npm = (...args: string[]) => execFileSync('npm', args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });

function hashOf(name: string, release: string): [string, string][] {
    try {
        const file = path.join(folder, npm('pack', '--silent', '--ignore-scripts', `${name}@${release}`).trim());
        return [[release, createHash('sha512').update(readFileSync(file)).digest('base64')]];
    } catch {
        console.error(`${name}@${release} is listed and not served, so it is left out`);
        return [];
    }
}

const table = Object.entries(PACKAGES).map(([name, usable]) => {
    const releases = (JSON.parse(npm('view', name, 'versions', '--json')) as string[]).filter((each) =>
        usable.test(each),
    );
    return [name, Object.fromEntries(releases.flatMap((release) => hashOf(name, release)))] as const;
});
rmSync(folder, { recursive: true });
writeFileSync(
    'src/compilers/store/releases.ts',
    `// Written by tools/list-releases.ts: the SHA-512 of each release's tarball, oldest first.
export const RELEASES: Record<string, Record<string, string>> = ${JSON.stringify(Object.fromEntries(table), null, 4)};\n`,
);
