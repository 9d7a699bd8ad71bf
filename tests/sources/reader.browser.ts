import { runWrites } from '../../src/chain/write/pipeline';
import { registryBundle } from '../../src/sources/demo/story';
import { publishSources } from '../../src/sources/operations/publish';
import { verifierRegistryCode } from '../../wrappers/compiled/VerifierRegistry';
import { launchChromium } from '../support/browser/chromium';
import { runInPage } from '../support/browser/script';
import { startGateway } from './support/gateway';
import { useStage } from './support/stage';

const world = useStage();
const bundle = registryBundle('.');
// Over one chunk of IPFS, and not ASCII.
bundle.files[1].content += ';; Привет\n'.repeat(20_000);
let browser;

beforeAll(async () => {
    browser = await launchChromium();
    const submission = { bundle, codeHash: verifierRegistryCode().hash() };
    await runWrites(world.stage.session, (perform) => perform(publishSources(world.stage.publisher, submission)));
});
afterAll(() => browser?.close());

function explore(gateways: string[]) {
    const { publisher, verifierRegistry, localnet } = world.stage;
    const input = { registry: String(publisher.sourcesRegistry), account: String(verifierRegistry), gateways };
    return runInPage(browser, require.resolve('./support/explorer'), input, localnet.url);
}

test("an explorer's page reads an account's sources from another origin, and refuses forged ones", async () => {
    expect(await explore([world.stage.url])).toEqual({ name: 'acme', files: bundle.files });

    const liar = await startGateway();
    liar.files.get = () => Buffer.from('forged');
    await expect(explore([liar.url]).finally(liar.close)).rejects.toThrow('sent bytes that do not have this id');
});
