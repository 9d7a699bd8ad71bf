import { Address } from '@ton/core';
import { readdirSync } from 'node:fs';
import { ownRelease } from '../../src/compilers/installed';
import { sleep } from '../../src/input/sleep';
import { droppedBundle } from '../../src/sources/open/dropped';
import { Ledger } from '../../src/sources/open/ledger';
import { from, pay, startOpen } from './support/open';
import { throwing, useStage } from './support/stage';
import { PARENT_AND_CHILD } from './support/tact';

jest.setTimeout(120_000);

let server;
afterAll(() => server.close());
const world = useStage();
beforeAll(async () => void (server = await startOpen(world.stage)));

const stored = () => readdirSync(world.stage.publisher.store.folder, { recursive: true }).length;
const text = (code: number) => throwing(code).files[0].content;

function formOf(files: Record<string, string>, fields: Record<string, string> = {}) {
    const form = new FormData();
    Object.entries(files).forEach(([name, content]) => form.append('files', new Blob([content]), name));
    Object.entries({ compiler: `func ${ownRelease('.', '@ton-community/func-js-bin').version}`, ...fields }).forEach(
        ([name, value]) => form.set(name, value),
    );
    return form;
}

async function pageOf(answer: Promise<Response>) {
    const response = await answer;
    const page = (await response.text())
        .replace(/^.*<main|<\/main.*/gs, '')
        .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
    const link = /href="(ton:[^"]+)"/.exec(page)?.[1];
    return { status: response.status, path: new URL(response.url).pathname, page, link: link && new URL(link) };
}

const upload = (files, fields?, headers = from()) =>
    pageOf(fetch(`${server.url}/upload`, { method: 'POST', headers, body: formOf(files, fields) }));
const visit = (path: string) => pageOf(fetch(server.url + path));
const payBy = ({ pathname, searchParams }: URL, less = 0n) =>
    pay(
        world.stage,
        Address.parse(pathname.slice(1)),
        searchParams.get('text'),
        BigInt(searchParams.get('amount')) - less,
    );

test.each([
    [
        { 'a.fc': '#include "imports/b.fc";', 'b.fc': '#include "../../c.fc";', 'c.fc': '', 'x.md': '' },
        '',
        ['contracts/a.fc'],
        ['contracts/a.fc', 'contracts/imports/b.fc', 'c.fc'],
    ],
    [{ 'a.fc': '', 'stdlib.fc': '' }, '', ['stdlib.fc', 'a.fc'], ['stdlib.fc', 'a.fc']],
    [{ 'a.fc': '', 'b.fc': '', 'c.fc': '' }, ' b.fc , contracts\\a.fc', ['b.fc', 'a.fc'], ['b.fc', 'a.fc']],
    [{ 'x/a.fc': '#include "i/b.fc";', 'x/i/b.fc': '', 'x/b.fc': '' }, 'a.fc', ['x/a.fc'], ['x/a.fc', 'x/i/b.fc']],
    [{ 'a.fc': '#include "again/a.fc"; #include "/etc/b.fc";', 'b.fc': '' }, 'a.fc', ['a.fc'], ['a.fc']],
])('dropped files %j get the paths by which they are included', async (files, entry, targets, paths) => {
    const bundle = await droppedBundle(formOf(files, { entry }), 'func');
    expect([bundle.targets, bundle.files.map(({ filename }) => filename)]).toEqual([targets, paths]);
});

test.each([
    [{ 'a.fc': '', 'b.fc': '' }, {}, 400, 'could be any of a.fc, b.fc'],
    [{ 'a.fc': '' }, { entry: 'b.fc' }, 400, 'must name one of a.fc'],
    [{ 'a.fc': '' }, { entry: 'a.fc,'.repeat(151) }, 400, 'at most 150'],
    [{ '-A a.fc': text(1) }, {}, 422, 'command line'],
    [
        { 'a.fc': `#include "${'d/'.repeat(90)}b.fc";`, 'b.fc': `#include "${'d/'.repeat(90)}c.fc";`, 'c.fc': '' },
        {},
        400,
        'at most 200 characters',
    ],
    [{ 'a.tolk': '' }, {}, 400, 'have none in FunC'],
    [{ '../a.fc': '' }, {}, 400, 'outside the bundle'],
    [{ 'a.fc': '' }, { compiler: 'func 9.9.9' }, 400, 'one of those that the form offers'],
    [{ 'a.fc': '' }, { compiler: 'constructor 1' }, 400, 'one of those that the form offers'],
    [{ 'a.fc': 'oops' }, {}, 422, 'do not compile'],
    [{ 'a.fc': text(1) }, { target: '0'.repeat(64) }, 422, '<h1>Sources do not match'],
    [{ 'a.fc': `;; \u202e\n${text(1)}` }, {}, 422, '<h1>Sources match only'],
    [{ 'a.pkg': '{}' }, { compiler: 'tact 1.6.13' }, 422, 'not a Tact package'],
    [{ 'a.tact': PARENT_AND_CHILD }, { compiler: 'tact 1.6.13' }, 422, 'Tact contract: must name one'],
])('%j with %j is refused, and nobody is asked to pay', async (files, fields, status, problem) => {
    expect(await upload(files, fields)).toMatchObject({
        status,
        link: undefined,
        page: expect.stringContaining(problem),
    });
});

test('nothing is stored or green until the price is paid, and then it is published with no further visit', async () => {
    const before = stored();
    const { path, page, link } = await upload(
        { 'a.tact': PARENT_AND_CHILD },
        { compiler: 'tact 1.6.13', contract: 'Minter' },
    );
    expect(page).toMatch(/Ready to publish.*verified, by this site.*No account was compared.*Minter.pkg/s);
    await payBy(link, 1n);
    await sleep(1100);
    expect([(await visit(path)).page.includes('Ready to publish'), page.includes('good'), stored()]).toEqual([
        true,
        false,
        before,
    ]);

    await payBy(link);
    const hash = /<code>(\w{64})</.exec(page)[1];
    while (!(await visit(`/${hash}`)).page.includes('Sources verified')) {
        await sleep(500);
    }
    expect((await visit(path)).path).toBe(`/${hash}`);
});

test('a payment is for its own files alone, and counts after a restart', async () => {
    const mine = await upload({ 'a.fc': text(2) });
    await server.close();
    await payBy(mine.link);
    server = await startOpen(world.stage);
    expect(await visit(mine.path)).toMatchObject({ status: 404, page: expect.stringContaining('still counts') });

    expect((await upload({ 'a.fc': `;; theirs\n${text(2)}` })).page).toContain('Ready to publish');
    const { page } = await upload({ 'a.fc': text(2) });
    expect([page.includes('Sources verified'), page.includes('theirs')]).toEqual([true, false]);
    expect(await upload({ 'a.fc': text(2) })).toMatchObject({
        link: undefined,
        page: expect.stringContaining('Already published'),
    });
});

test("one visitor's uploads push out only their own", async () => {
    const other = await upload({ 'a.fc': text(3) });
    const own = [];
    for (const code of [3, 4, 5, 6, 7, 8]) {
        own.push(await upload({ 'a.fc': text(code) }, {}, from('192.0.2.1')));
        await sleep(500);
    }
    const statuses = await Promise.all([other, ...own].map(async ({ path }) => (await visit(path)).status));
    expect(statuses).toEqual([200, 200, 404, 200, 200, 200, 200]);
});

test('the last room is offered to one visitor', async () => {
    await server.close();
    const ledger = new Ledger(`${world.stage.publisher.store.folder}/payments/local`);
    ledger.close();
    server = await startOpen(world.stage, { spaceBytes: ledger.bytesUsed() + 3 * 4096 });
    const statuses = [(await upload({ 'a.fc': text(10) })).status, (await upload({ 'a.fc': text(11) })).status];
    expect(statuses).toEqual([200, 507]);
    await server.close();
    server = await startOpen(world.stage);
});

test('a failure after the payment says so, and offers no second link', async () => {
    await Promise.all(world.stage.cosigners.map((cosigner) => cosigner.close()));
    const { path, link } = await upload({ 'a.fc': text(9) });
    await payBy(link);
    await sleep(1100);
    expect(await visit(path)).toMatchObject({
        link: undefined,
        page: expect.stringMatching(/Paid, and not yet published.*still counts.*Do not pay again/s),
    });
});
