import { Cell, contractAddress, toNano } from '@ton/core';
import { createShardAccount } from '@ton/sandbox';
import { requestHash } from '../../src';
import { runWrites } from '../../src/chain/write/pipeline';
import { saveVerifier } from '../../src/registry/operations/membership';
import { rebuild } from '../../src/sources/compile/rebuild';
import { DEMO_KEY } from '../../src/sources/demo/stage';
import { publishSources } from '../../src/sources/operations/publish';
import { fromGateways } from '../../src/sources/reader/gateways';
import { startSourcesServer } from '../../src/sources/site/server';
import { swapFor } from '../compilers/support';
import { cli } from '../support/cli';
import { testKeys, testSettings } from '../support/keys';
import { funcBundle, useStage } from './support/stage';
import { uploadForm } from './support/upload';

const world = useStage();
const HONEST = funcBundle({
    'main.fc': '\n() pay(cell m, int mode) impure asm "SENDRAWMSG";\n() main(cell m) impure { pay(m, 128); }',
});
const keys = testKeys('older', 1);
let site, publisher, forged, codeHash: Buffer, hash: string, boc: string;

/** A verifier whose backend signs whatever compiles, as those of earlier releases do, and a site that speaks for it. */
beforeAll(async () => {
    const { session, verifierRegistry } = world.stage;
    ({ codeHash, boc } = await rebuild(HONEST));
    hash = codeHash.toString('hex');
    forged = funcBundle({ 'main.fc': `() f() impure asm "${swapFor(boc)}";\n() main() impure { f(); throw(7); }` });
    const collect = async (request) => ({ ...request, signatures: [keys[0].sign(requestHash(request))] });
    publisher = { ...world.stage.publisher, verifier: 'older', collect };
    await runWrites(session, (perform) => perform(saveVerifier(verifierRegistry, testSettings('older', 1, keys))));
    const service = { apiKey: DEMO_KEY, session, collect, allowMatchesOnly: true };
    site = await startSourcesServer({
        ...session,
        ...publisher,
        gateways: fromGateways('', []),
        service,
        port: 0,
        log() {},
    });
});
afterAll(() => site.close());

const publish = (submission) =>
    runWrites(world.stage.session, (perform) => perform(publishSources(publisher, { codeHash, ...submission })));
const get = async (path: string) => (await fetch(site.url + path)).text();
const upload = async (bundle) =>
    (
        await fetch(`${site.url}/api/v1/verify`, {
            method: 'POST',
            headers: { 'x-verifier-key': DEMO_KEY },
            body: uploadForm(bundle, codeHash),
        })
    ).json();
const sources = (command: string) =>
    cli(['sources', command, hash, '--verifier', 'older'], {
        no_proxy: '127.0.0.1',
        VERIFIER_NETWORK: 'local',
        VERIFIER_ENDPOINT: world.stage.localnet.url,
        VERIFIER_REGISTRY: world.stage.verifierRegistry.toString(),
        SOURCES_STORE: publisher.store.folder,
    });

async function verdicts() {
    return {
        page: /verdict (\w+)">\s*<h1>(.*?)</
            .exec(await get(`/${hash}`))
            .slice(1)
            .join(': '),
        api: JSON.parse(await get(`/api/v1/sources/${hash}`)).vouchers[0].grade,
        blueprint: JSON.parse(await get(`/api/v1/verification/status?code_hash=${hash}`)).status,
        show: /Grade: +(.*)/.exec((await sources('show')).stdout)[1],
        check: (await sources('check')).code,
    };
}

test('a service and its backends refuse a forgery, say where it is, and pay nothing', async () => {
    const before = await world.balance();
    const finding = 'main.fc:1: The asm function f uses the Fift word "current@"';
    expect(await world.upload(forged, codeHash)).toMatchObject({
        status: 422,
        error: expect.stringContaining(finding),
    });
    const write = publishSources(world.stage.publisher, { bundle: forged, codeHash });
    await expect(runWrites(world.stage.session, (perform) => perform(write))).rejects.toThrow(finding);
    expect(await world.balance()).toBe(before);
});

test('one that an earlier backend signed is green nowhere, though its manifest says verified', async () => {
    await publish({ bundle: forged, grade: 'verified' });
    expect(await verdicts()).toEqual({
        page: 'mixed: Sources match only',
        api: 'matches only',
        blueprint: 'unverified',
        show: 'matches only',
        check: 3,
    });
    expect(await get(`/${hash}`)).toMatch(
        /1 finding.*main\.fc#L1.*current@.*own asm functions.*Who vouches.*Disassembly.*SENDRAWMSG/s,
    );
    expect((await upload(forged)).error).toContain('not known to be verified');
});

test('the true text replaces it, and its page lists its own asm', async () => {
    expect(await upload(HONEST)).toMatchObject({ verification_result: 'match', grade: 'verified' });
    expect(await verdicts()).toEqual({
        page: 'good: Sources verified',
        api: 'verified',
        blueprint: 'verified',
        show: 'verified',
        check: 0,
    });
    expect(await get(`/${hash}`)).toMatch(/<code>pay<\/code> at <a href="[^"]*\/main\.fc#L2">/);
});

test('a site that does not speak for the verifier shows the same text as a claim', async () => {
    const settings = { ...world.stage.session, ...publisher, verifier: world.stage.publisher.verifier };
    const other = await startSourcesServer({ ...settings, gateways: fromGateways('', []), port: 0, log() {} });
    const page = await (await fetch(`${other.url}/${hash}`)).text().finally(() => other.close());
    expect(page).toMatch(/verdict plain">\s*<h1>Sources claimed<.*does not speak for that verifier/s);
});

test('the forgery does not come back, even with `replace`', async () => {
    expect((await upload(forged)).verification_result).toBe('already_verified');
    await expect(publish({ bundle: forged, grade: 'matches only', replace: true })).rejects.toThrow(
        'which are verified',
    );
    expect((await verdicts()).api).toBe('verified');
});

test('sources that the site cannot compile are not green, and are not replaced', async () => {
    const other = funcBundle({ 'main.fc': '() main() { }' });
    const { codeHash } = await rebuild(other);
    await publish({ bundle: { ...other, version: '0.3.0' }, codeHash, grade: 'verified' });
    expect(await get(`/${codeHash.toString('hex')}`)).toMatch(/verdict plain.*Sources not checked.*not installed/s);
    expect((await publish({ bundle: other, codeHash, grade: 'verified' })).summary).toContain(
        'could not be graded here',
    );
});

test('code with no sources has its disassembly, unless that would never end', async () => {
    const plain = new Cell({ bits: Cell.fromBase64(boc).bits, refs: [...Cell.fromBase64(boc).refs, Cell.EMPTY] });
    let endless = Cell.EMPTY;
    for (let depth = 0; depth < 100; depth++) {
        endless = new Cell({ refs: [endless, endless] });
    }
    const pages = [];
    for (const code of [plain, endless]) {
        const address = contractAddress(0, { code, data: Cell.EMPTY });
        await world.stage.localnet.blockchain.setShardAccount(
            address,
            createShardAccount({ address, code, data: Cell.EMPTY, balance: toNano(1) }),
        );
        pages.push(await get(`/${address.toRawString()}`));
    }
    expect(pages).toEqual([
        expect.stringMatching(/No sources.*SENDRAWMSG/s),
        expect.stringMatching(/No sources.*could not be disassembled/s),
    ]);
});
