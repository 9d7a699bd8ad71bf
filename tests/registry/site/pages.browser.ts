import { launchChromium } from '../../support/browser/chromium';
import { testPages } from '../../support/browser/pages';
import { HOSTILE_NAME, startRegistrySite } from './scene';

let server, browser;

beforeAll(async () => {
    [{ server }, browser] = await Promise.all([startRegistrySite(60_000), launchChromium()]);
});

afterAll(() => Promise.all([server?.close(), browser?.close()]));

const paths = ['/', '/verifiers/acme', `/verifiers/${encodeURIComponent(HOSTILE_NAME)}`];
testPages('registry', () => ({ browser, url: server.url, paths }));
