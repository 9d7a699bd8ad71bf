import { keySigner, parseRequest } from '../../../src';
import { startCosigner } from '../../../src/server';
import { launchChromium } from '../../support/browser/chromium';
import { runInPage } from '../../support/browser/script';
import { GROUP, KEYS, PLACE, saved, shareOf } from '../threshold/fixtures';
import { messageTo } from './group-in-page';

// Jest cannot import an ES module, and Node can require one.
jest.mock('../../../src/input/import-module', () => ({
    importModule: async (name: string) => process.getBuiltinModule('module').createRequire(__filename)(name),
}));

test('a page collects the median from a group on other origins, with one member dead', async () => {
    const servers = [];
    async function start(origin: string) {
        for (const [at, { seed }] of KEYS.entries()) {
            const feed = { read: () => 1000 + at, message: messageTo(PLACE.registry) };
            const keys = { signer: keySigner(seed, 'local'), share: await shareOf(at + 1) };
            servers.push(await startCosigner({ ...PLACE, ...keys, feed, port: 0, origins: [origin], log() {} }));
        }
        await servers[0].close();
        return { file: saved('group.json'), urls: servers.map(({ url }) => url), address: String(PLACE.registry) };
    }
    const browser = await launchChromium();
    const file = await runInPage(browser, require.resolve('./group-in-page'), start).finally(() =>
        Promise.all([browser, ...servers].map((each) => each.close())),
    );
    const { description, signatures } = parseRequest(file);
    expect(description.payload.beginParse().loadUint(64)).toBe(1002);
    expect(signatures.map(({ publicKey }) => publicKey)).toEqual([GROUP.publicKey]);
});
