import { readFileSync } from 'node:fs';

const FOLDERS = {
    registry: 'tests/registry/contracts/registry',
    receiver: 'tests/registry/contracts/receiver',
    sources: 'tests/sources/contracts',
    validation: 'tests/validation/contracts',
};

// A row of a table of guarantees ends with a citation: `family/file`: "title", "title"
const tables = readFileSync('docs/security.md', 'utf8').match(/^\| guarantee .*(\n\|.*)+/gm);
const rows = tables.flatMap((table) => table.split('\n').slice(2));
const citationOf = (row: string) => /\| `(\w+)\/([\w-]+)`: (".*") +\|$/.exec(row);
const cited = rows.flatMap((row) => {
    const [, family, file, titles = ''] = citationOf(row) ?? [];
    return [...titles.matchAll(/"(.+?)"/g)].map(([, title]) => [`${FOLDERS[family]}/${file}.test.ts`, title]);
});

test('each registry has guarantees, and each guarantee cites a test', () => {
    expect(tables).toHaveLength(3);
    expect(rows.filter((row) => !citationOf(row))).toEqual([]);
});

test.each(cited)('the security page cites a test that %s has: %s', (file, title) => {
    expect(readFileSync(file, 'utf8')).toContain(title);
});
