import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

/** The packages and built-in modules that a built file requires, directly or through our own files. */
function outsideImports(entry: string) {
    const files = new Set([entry]);
    const outside = new Set<string>();
    for (const file of files) {
        for (const [, name] of readFileSync(file, 'utf8').matchAll(/require\("(.+?)"\)/g)) {
            const local = path.join(path.dirname(file), name);
            if (name.startsWith('.')) {
                files.add(existsSync(`${local}.js`) ? `${local}.js` : path.join(local, 'index.js'));
            } else {
                outside.add(name);
            }
        }
    }
    return [...outside];
}

test.each(['.', 'signer', 'sources', 'validation'])(
    'the entry point %s needs only libraries that run in a browser',
    (entry) => {
        const imports = outsideImports(`dist/src/${entry}/index.js`);
        expect(imports).toContain('@ton/core');
        expect(
            imports.filter((name) => !/^(@ton\/core|@ton\/crypto|ipaddr\.js)$|^@(noble|scure)\//.test(name)),
        ).toEqual([]);
    },
);
