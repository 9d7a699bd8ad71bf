// What explorers and visitors get of a publication.
import { unzipSync } from 'fflate';
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { QuorumError } from '../../src';
import { runWrites } from '../../src/chain/write/pipeline';
import { contentId } from '../../src/sources/model/content-id';
import { hasFalseCopies } from '../../src/sources/backend/misleading';
import { parseManifest } from '../../src/sources/model/manifest';
import { publishSources } from '../../src/sources/operations/publish';
import { buildProject } from '../../src/sources/projects/project';
import { scratchFolder, writeFiles } from '../support/scratch';
import { useStage } from './support/stage';

const world = useStage();
const at = scratchFolder();
const get = (route: string) => fetch(world.stage.url + route);
const json = async (route: string) => (await get(route)).json();
const sourceOf = (code: number) => `contract Gate { receive() { throw(${code}); } }`;

async function publish(code: number, collect = world.stage.publisher.collect) {
    writeFiles(at(), { 'gate.tact': sourceOf(code) });
    symlinkSync(path.resolve('node_modules'), at('node_modules'));
    const built = await buildProject(at(), { names: ['gate.tact'] }, () => {});
    await runWrites(world.stage.session, (perform) =>
        perform(publishSources({ ...world.stage.publisher, collect }, built)),
    );
    const hash = built.codeHash.toString('hex');
    const [voucher] = (await json(`/api/v1/sources/${hash}`)).vouchers;
    const manifest = parseManifest(
        Buffer.from(await (await get(voucher.url.replace('ipfs:/', '/ipfs'))).arrayBuffer()),
    );
    return { ...built, hash, voucher, manifest };
}

test("Tact's files and ABI are listed, the home page has the publication, and its files download", async () => {
    const { hash, voucher, manifest, bundle } = await publish(300);
    expect([voucher.grade, manifest.files.map(({ filename }) => filename)]).toEqual([
        'verified',
        ['Gate.pkg', 'gate.tact', 'Gate.abi'],
    ]);
    expect(await (await get(`/ipfs/${manifest.files[1].contentId}`)).text()).toBe(sourceOf(300));
    const other = { ...manifest.files[1], contentId: contentId(Buffer.from(sourceOf(1))) };
    const lists = [
        manifest.files,
        manifest.files.with(1, other),
        manifest.files.slice(0, 2),
        [...manifest.files, { ...other, filename: 'b.tact' }],
    ];
    expect(lists.map((files) => hasFalseCopies({ ...manifest, files }, bundle))).toEqual([false, true, true, true]);

    expect(await (await get('/')).text()).toMatch(
        new RegExp(`Latest publications.*/${hash}/${voucher.verifierId}.*Compilers.*1\\.6\\.13`, 's'),
    );
    const [, link] = /href="(\/download[^"]+)"/.exec(await (await get(`/${hash}`)).text());
    const files = unzipSync(new Uint8Array(await (await get(link)).arrayBuffer()));
    expect([Object.keys(files), Buffer.from(files['gate.tact']).toString()]).toEqual([
        ['Gate.pkg', 'gate.tact', 'manifest.json'],
        sourceOf(300),
    ]);

    const { paths } = await json('/api/v1/openapi.json');
    for (const route of Object.keys(paths).filter((each) => paths[each].get)) {
        const { schema } = paths[route].get.responses[200].content['application/json'];
        const answer = await json(`${route.replace('{target}', hash)}?code_hash=${hash}`);
        expect([route, z.fromJSONSchema({ ...schema, additionalProperties: false }).safeParse(answer).error]).toEqual([
            route,
            undefined,
        ]);
    }
});

test('if a backend of an earlier release refuses those copies, the package is published alone', async () => {
    const reports = [
        { name: 'old', outcome: 'failed', detail: "refused with HTTP 403: manifest: must list Tact's .pkg file alone" },
    ] as never;
    const collect = jest
        .fn(world.stage.publisher.collect)
        .mockImplementationOnce((request) => Promise.reject(new QuorumError('Too few', request, reports)));
    expect((await publish(301, collect)).manifest.files).toHaveLength(1);
});
