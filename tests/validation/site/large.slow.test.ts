import { Address, beginCell, Cell } from '@ton/core';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { indexerBeside } from '../../../src/chain/node/connection';
import { startValidationServer } from '../../../src/server';
import { testAddress } from '../../support/keys';
import { startIndexer } from '../../support/network/indexer';
import { scratchFolder } from '../../support/scratch';
import { layOut } from '../support/large-registry';

const at = scratchFolder();
let scene, indexer, cache, fromNode, log;
let runs = 0;

beforeEach(async () => {
    scene = layOut(100);
    indexer = await startIndexer(scene.chain);
    [cache, log] = [at(`cache-${runs++}`), []];
});
afterEach(() => indexer.close());

function start(options = {}) {
    [indexer.calls, fromNode] = [[], []];
    const provider = (address) => ({
        getState: () => (fromNode.push(address), scene.chain.provider(address).getState()),
    });
    return startValidationServer({
        ...{ client: { provider }, root: scene.chain.root.address, network: 'local', port: 0, refreshMs: 3_600_000 },
        ...{ trusted: scene.validators.slice(0, 1), indexer: indexer.url, cache, log: (line) => log.push(line) },
        ...options,
    });
}

/** Loads the registry, and gives all that the API says of it, and the entries that were asked for. */
async function load(options = {}) {
    const server = await start(options);
    await server.loaded;
    const get = async (path) => (await fetch(`${server.url}/api/v1${path}`)).json();
    const [all, history] = [await get('/deployments'), await get(`/history/deployment/${scene.busiest}`)];
    const badge = await (await fetch(`${server.url}/api/v1/badge.svg?deployment=${scene.busiest}`)).text();
    await server.close();
    const asked = [...indexer.calls.flatMap((call) => call.asked.map((text) => Address.parse(text))), ...fromNode];
    const entries = asked.filter((address) => {
        const storage = scene.chain.storage.get(address.toRawString());
        return storage && Cell.fromBoc(storage)[0].refs.length === 1;
    });
    return { says: [all.items, history.items], freshness: all.meta.freshness, badge, entries: entries.length };
}
const withoutAids = async () => (await load({ indexer: undefined, cache: undefined })).says;
const cacheFile = () => `${cache}/${readdirSync(cache)[0]}`;

test('an indexer gives the same answers as the node, in a few requests, and a restart reads no entry', async () => {
    const expected = await withoutAids();
    const first = await load();
    expect([first.says, first.entries, first.freshness.stale]).toEqual([expected, 276, false]);
    expect(indexer.calls.length).toBeLessThan(16);
    expect(await load()).toMatchObject({ says: expected, entries: 0 });
});

test('a restart reads only the entries that are new', async () => {
    await load();
    const author = { address: testAddress('validator 0'), verifierId: null };
    const change = {
        kind: 'validate',
        deployment: BigInt(`0x${scene.busiest}`),
        success: true,
        comment: '',
        bounties: [],
    };
    scene.chain.write(author, 'validator', scene.validators[0], change);
    expect(await load()).toMatchObject({ says: await withoutAids(), entries: 2 });
});

/** A well-formed entry with another time. */
function forged(line: string) {
    const [id, storage] = line.split(' ');
    const place = Cell.fromBase64(storage);
    const slice = place.refs[0].beginParse();
    const entry = beginCell()
        .storeBuffer(slice.loadBuffer(32))
        .storeUint(slice.loadUint(32) - 1, 32)
        .storeSlice(slice);
    return `${id} ${beginCell().storeBits(place.bits).storeRef(entry).endCell().toBoc().toString('base64')}`;
}

test.each([
    ['cut short', (lines) => [...lines.slice(0, 100), lines[100].slice(0, 90)]],
    ['with no header', (lines) => lines.slice(1)],
    [
        'full of noise',
        (lines) => lines.map((line, index) => (index % 7 === 3 ? line.replace(/.{9}(.{9})$/, 'AAAAAAAAA$1') : line)),
    ],
    ['with forged entries', (lines) => lines.map((line, index) => (index % 5 === 1 ? forged(line) : line))],
    [
        'with its entries in the wrong places',
        (lines) =>
            lines.map((line, index) => (index > 1 ? `${line.split(' ')[0]} ${lines[index - 1].split(' ')[1]}` : line)),
    ],
])('a cache %s is rebuilt, and never believed', async (_, damage) => {
    const { says } = await load();
    writeFileSync(cacheFile(), damage(readFileSync(cacheFile(), 'utf8').trim().split('\n')).join('\n'));
    const rebuilt = await load();
    expect([rebuilt.says, rebuilt.entries > 0]).toEqual([says, true]);
    expect(await load()).toMatchObject({ says, entries: 0 });
});

test('a forged entry just below a gap is not believed either', async () => {
    const key = BigInt(`0x${scene.busiest}`);
    scene.chain.loseEntry('deployment', key, 5);
    const { says } = await load();
    const below = `${scene.chain.root.record('deployment', key).address.hash.toString('base64url')}/4 `;
    const lines = readFileSync(cacheFile(), 'utf8').split('\n');
    writeFileSync(cacheFile(), lines.map((line) => (line.startsWith(below) ? forged(line) : line)).join('\n'));
    expect(await load()).toMatchObject({ says, entries: 1 });
});

test('a cache that cannot be written is warned of once, and the site works', async () => {
    writeFileSync(cache, 'a file where a folder should be');
    expect((await load()).says).toEqual(await withoutAids());
    expect(log.filter((line) => line.startsWith('Entries are not being kept'))).toHaveLength(1);
});

test.each([
    ['has never seen', { unseen: (address) => address.hash[0] < 40 }],
    ['finds too deep', { maxDataDepth: 3 }],
])('an account that the indexer %s is read from the node', async (_, quirk) => {
    Object.assign(indexer, quirk);
    const { says } = await load();
    expect(fromNode.length).toBeGreaterThan(10);
    expect(says).toEqual(await withoutAids());
});

test('an entry that the indexer shows as lost is a gap, and the node is not asked for it', async () => {
    await load({ cache: undefined });
    const key = BigInt(`0x${scene.busiest}`);
    scene.chain.loseEntry('deployment', key, 5);
    const { root } = scene.chain;
    const lost = root.entry(root.record('deployment', key).address, 5).address;
    const { says } = await load({ cache: undefined });
    expect([says[1][5].status, fromNode.some((address) => address.equals(lost))]).toEqual(['missing', false]);
});

test('an indexer that lags is not called fresh, or up to date', async () => {
    indexer.lagSeconds = 3 * 3600;
    const { freshness, badge } = await load();
    const lag = expect.closeTo(3 * 3600, -2);
    expect(freshness).toMatchObject({ stale: true, indexerLagSeconds: lag, ageSeconds: lag });
    expect([badge, log[0]]).toEqual([
        expect.stringContaining('3 hours old'),
        expect.stringMatching(/^The indexer is 3 h/),
    ]);
});

test.each([
    [{ globalId: -239 }, 'indexer: serves mainnet, and the network was given as local'],
    [{ failure: 'timeout for the key s3cret' }, 'The indexer answered 422: timeout for the key ***'],
])('an indexer with %j is refused at the start', async (quirk, message) => {
    Object.assign(indexer, quirk);
    await expect(start({ indexerKey: 's3cret' })).rejects.toThrow(message);
    expect(indexer.calls[0].apiKey).toBe('s3cret');
});

test("only toncenter's own hosts have an indexer by default", () => {
    expect(
        ['https://testnet.toncenter.com/api/v2/jsonRPC', 'https://toncenter.com.example/api/v2/jsonRPC'].map(
            indexerBeside,
        ),
    ).toEqual(['https://testnet.toncenter.com/api/v3', undefined]);
});
