import { toNano } from '@ton/core';
import { sha256, testKeys, testSettings } from '../../support/keys';
import { HOSTILE_NAME, startRegistrySite } from './scene';

let quorum, server;
beforeAll(async () => void ({ quorum, server } = await startRegistrySite()));
afterAll(() => server.close());

const get = (path: string) => fetch(server.url + path);
const json = async (path: string) => (await get(`/api/v1/registry${path}`)).json();
const text = async (path: string) => (await (await get(path)).text()).replace(/<[^>]*>/g, ' ').replace(/\s+/g, ' ');
const id = sha256('acme').toString('hex');

test("the API gives the registry's stake, code check and rent, and each verifier by its name or id", async () => {
    expect(await json('')).toMatchObject({
        known: true,
        verifiers: 2,
        funds: { stake: String(toNano(1000)), yearsLeft: expect.any(Number) },
        meta: { freshness: { stale: false } },
    });
    const admin = quorum.admin.address.toString({ testOnly: true });
    const acme = { name: 'acme', id, admin, threshold: 2, backends: Array(3).fill({ ip: '127.0.0.1' }) };
    expect((await json('/verifiers')).verifiers).toMatchObject([{ name: HOSTILE_NAME }, acme]);
    expect([await json('/verifiers/acme'), await json(`/verifiers/${id}`)]).toMatchObject([acme, acme]);
    expect((await json(`/verifiers/${encodeURIComponent(HOSTILE_NAME)}`)).threshold).toBe(1);
    expect(await json('/verifiers/nobody')).toMatchObject({ error: 'not_found' });
});

test('the pages show the same, and keep texts as text', async () => {
    expect(await text('/')).toMatch(
        /acme 2 of 3 keys must sign Admin 0Q.*Code matches this release.*Stake 1000 TON each.*years left/,
    );
    const [{ publicKey }] = (await json('/verifiers/acme')).backends;
    expect(await text(`/verifiers/${id}`)).toContain(publicKey);
    expect(await (await get('/verifiers')).text()).not.toMatch(/<img|href="javascript|\u202e/);
});

test('the metrics have the rent and each record, whose digest changes with its keys', async () => {
    const metrics = async () => (await get('/metrics')).text();
    const digestIn = (text: string) => /record_info\{verifier="acme".*digest="(\w{64})"/.exec(text)[1];
    const before = await metrics();
    expect(before).toMatch(/rent_years\{registry="kQ.*} \d.*record_threshold\{verifier="acme".*?} 2\n/s);
    await quorum.registry.sendUpdateVerifier(quorum.admin.getSender(), {
        value: toNano(1),
        settings: testSettings('acme', 2, testKeys('new', 3)),
    });
    expect(digestIn(await metrics())).not.toBe(digestIn(before));
});

test('while the node fails, the last read is shown with its age; then it catches up', async () => {
    const provider = jest.spyOn(quorum.blockchain, 'provider').mockImplementation(() => {
        throw new Error('The node is down');
    });
    const now = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_700_000);
    expect(await text('/')).toMatch(/This information is 1 hour old.*acme/);
    provider.mockRestore();
    await quorum.registry.sendRemoveVerifier(quorum.admin.getSender(), { value: toNano(1), verifier: 'acme' });
    now.mockReturnValue(Date.now() + 1000);
    expect(await text(`/verifiers/${id}`)).toContain('It may have left');
    now.mockRestore();
});
