import { launchChromium } from '../support/browser/chromium';
import { runInPage } from '../support/browser/script';
import { TEST_WALLET_PHRASE } from '../support/wallet-phrase';
import { run } from './in-page';

test('the root, the signer and the validation wrappers give in a page what they give in Node', async () => {
    const input = { phrase: TEST_WALLET_PHRASE, validUntil: Math.floor(Date.now() / 1000) + 600 };
    const browser = await launchChromium();
    const inPage = await runInPage(browser, require.resolve('./in-page'), input).finally(() => browser.close());
    expect(inPage).toEqual(await run(input));
    expect(JSON.parse(inPage.request).signatures).toHaveLength(1);
});
