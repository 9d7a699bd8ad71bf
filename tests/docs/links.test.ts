import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { PAGES } from './pages';

const proseOf = (page: string) => readFileSync(page, 'utf8').replace(/^```.*?^```/gms, '');

/** As GitHub makes them from the headings. A repeated heading gets a number. */
function anchorsOf(page: string) {
    const slugs = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
        heading
            .toLowerCase()
            .replace(/[^\p{L}\p{N} _-]/gu, '')
            .replaceAll(' ', '-'),
    );
    return slugs.map((slug, index) => {
        const repeats = slugs.slice(0, index).filter((earlier) => earlier === slug).length;
        return repeats > 0 ? `${slug}-${repeats}` : slug;
    });
}

/** The page's relative links, each with the file and the anchor that it leads to. */
function linksOf(page: string) {
    return [...proseOf(page).matchAll(/\]\((?!https?:)([^)]*)\)/g)].map(([, link]) => {
        const [file, anchor] = link.split('#');
        return { link, anchor, file: file ? path.join(path.dirname(page), file) : page };
    });
}

test.each(PAGES)('every relative link and anchor in %s resolves', (page) => {
    const broken = linksOf(page).filter(
        ({ file, anchor }) => !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor)),
    );
    expect(broken.map(({ link }) => link)).toEqual([]);
});

test.each(PAGES)('every path in the repository that %s names exists', (page) => {
    const paths = proseOf(page).match(
        /(?<=`)(bench|contracts|docs|scripts|src|tests|tlb|tools|wrappers)\/[\w./-]+(?=`)/g,
    );
    expect((paths ?? []).filter((file) => !existsSync(file))).toEqual([]);
});

test('the README links to every other page', () => {
    const linked = linksOf('README.md').map(({ file }) => file);
    expect(PAGES.filter((page) => page !== 'README.md' && !linked.includes(path.normalize(page)))).toEqual([]);
});
