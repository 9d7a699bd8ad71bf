import { runWrites } from '../../src/chain/write/pipeline';
import { registryBundle } from '../../src/sources/demo/story';
import { publishSources } from '../../src/sources/operations/publish';
import { verifierRegistryCode } from '../../wrappers/compiled/VerifierRegistry';
import { launchChromium } from '../support/browser/chromium';
import { openPage, testPages } from '../support/browser/pages';
import { funcBundle, useStage } from './support/stage';

const world = useStage();
const paths = ['/', `/${'0'.repeat(64)}`];
let browser;

beforeAll(async () => {
    browser = await launchChromium();
    const { session, publisher, verifierRegistry } = world.stage;
    const submission = { bundle: registryBundle('.'), codeHash: verifierRegistryCode().hash() };
    await runWrites(session, (perform) => perform(publishSources(publisher, submission)));
    const name = `<img src=x onerror=alert(1)>${'long'.repeat(30)}.fc`;
    const hostile = funcBundle({ [name]: `;; <script>alert(1)</script>\u200b${'x'.repeat(300)}\n() main() { }` }, [
        name,
    ]);
    paths.push(`/${verifierRegistry}`, `/${(await world.upload(hostile)).code_hash}`);
});

afterAll(() => browser?.close());

testPages('sources', () => ({ browser, url: world.stage.url, paths }));

test('a visitor pastes an address, sees who vouched, and opens a highlighted file', async () => {
    const { page, incidents } = await openPage(browser, world.stage.url, {});
    await page.goto('/');
    await page.getByLabel('Contract address or code hash').fill(` ${world.stage.verifierRegistry.toRawString()} `);
    await page.getByRole('button', { name: 'Look up' }).click();
    expect(await page.locator('.verdict').innerText()).toMatch(/Sources verified\s+acme vouches/);

    await page.getByRole('link', { name: 'contracts/verifier-registry/errors.fc' }).click();
    expect(page.url()).toMatch(/\/ae2a36d8\w+\/\w{64}\/contracts\/verifier-registry\/errors.fc#file$/);
    expect(await page.locator('.source .number').allInnerTexts()).toContain('413');

    await page.getByRole('link', { name: 'contracts/verifier-registry/quorum.fc:15' }).click();
    expect(await page.locator(':target').innerText()).toContain('contains?');
    await page.getByText('The instructions of the deployed code').click();
    expect(await page.locator('details').innerText()).toContain('CHKSIGNU');
    expect(incidents).toEqual([]);
});
