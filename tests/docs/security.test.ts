import { readFileSync } from 'node:fs';

const FOLDERS = {
    registry: 'tests/registry/contracts/registry',
    receiver: 'tests/registry/contracts/receiver',
    cosigner: 'tests/registry/cosigner',
    feed: 'tests/registry/feed',
    threshold: 'tests/registry/threshold',
    sources: 'tests/sources/contracts',
    service: 'tests/sources',
    validation: 'tests/validation/contracts',
};

// An item in a list of guarantees ends with a citation, Tested in `family/file`:, and a nested item for each "title".
const sections = readFileSync('docs/security.md', 'utf8').match(/^### What is guaranteed\n.*?(?=^#)/gms);
const lists = sections.map((section) => section.split(/^- /m).slice(1));
const guarantees = lists.flat().map((item) => item.replace(/\s+/g, ' ').trim());
const citationOf = (guarantee: string) => / Tested in `(\w+)\/([\w.-]+)`:((?: - "[^"]+")+)$/.exec(guarantee);
const cited = guarantees.flatMap((guarantee) => {
    const [, family, file, titles = ''] = citationOf(guarantee) ?? [];
    return [...titles.matchAll(/"(.+?)"/g)].map(([, title]) => [`${FOLDERS[family]}/${file}.test.ts`, title]);
});

test('each part has guarantees, and each guarantee cites a test', () => {
    expect(lists.map((list) => list.length > 0)).toEqual([true, true, true, true]);
    expect(guarantees.filter((guarantee) => !citationOf(guarantee))).toEqual([]);
});

test.each(cited)('the security page cites a test that %s has: %s', (file, title) => {
    expect(readFileSync(file, 'utf8')).toContain(title);
});
