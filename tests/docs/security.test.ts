import { readFileSync } from 'node:fs';

const rows = readFileSync('docs/security.md', 'utf8').matchAll(/`([\w-]+\/[\w-]+)`: (".*")/g);
const cited = [...rows].flatMap(([, file, titles]) =>
    [...titles.matchAll(/"(.+?)"/g)].map(([, title]) => [file, title]),
);

test.each(cited)('the security page cites a test that %s has: %s', (file, title) => {
    expect(readFileSync(`tests/registry/contracts/${file}.test.ts`, 'utf8')).toContain(title);
});
