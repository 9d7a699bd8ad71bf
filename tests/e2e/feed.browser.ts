// The feed's page of the manual, with the packed CLI, five co-signer processes, Chromium and the real TON Connect SDK.
import { Address } from '@ton/core';
import { mnemonicToPrivateKey } from '@ton/crypto';
import { connect } from '../../src/chain/node/connection';
import { walletFromEnvironment } from '../../src/chain/wallet/wallet';
import { sleep } from '../../src/input/sleep';
import { Price } from '../../src/testing';
import { launchChromium } from '../support/browser/chromium';
import { injectWallet } from '../support/browser/wallet';
import { blocksOf, freePorts, startShell } from './shell';

jest.setTimeout(240_000);

const blocks = blocksOf('docs/registry/feed.md');
const asked = [];
let shell, browser, page, client, wallet, price, ports, approves;

const balance = async () => (await client.account(wallet.address)).balance;

async function click(until: RegExp) {
    await page.locator('pre').evaluate((log) => log.replaceChildren());
    await page.getByRole('button').click();
    // If that never comes, the page's text says why.
    await page
        .getByText(until)
        .waitFor()
        .catch(() => {});
    return page.locator('pre').innerText();
}

beforeAll(async () => {
    ports = await freePorts();
    shell = startShell('', ports);
    // There the package's name resolves to itself.
    await shell.type('cd package');
    for (const block of blocks.slice(0, -1)) {
        await shell.type(block);
    }
    while (!shell.printed.includes('watching for changes')) {
        await sleep(50);
    }
    const words = /WALLET_MNEMONIC="(.*?)"/.exec(blocks[0])[1];
    wallet = await walletFromEnvironment('local', { WALLET_MNEMONIC: words, WALLET_VERSION: 'v4r2' });
    ({ client } = connect({ network: 'local', endpoint: `http://127.0.0.1:${ports[8081]}/jsonRPC` }));
    price = client.open(
        Price.createFromAddress(Address.parse(/"price":"(.*?)"/.exec(await shell.type('cat app.mjs'))[1])),
    );

    browser = await launchChromium();
    page = await browser.newPage();
    const { publicKey } = await mnemonicToPrivateKey(words.split(' '));
    await injectWallet(
        page,
        { wallet, publicKey, client, network: '-91' },
        (request) => asked.push(request) && approves,
    );
    await page.goto(`http://127.0.0.1:${ports[8090]}`);
});

afterAll(() => Promise.all([browser?.close(), shell?.close()]));

test("the reader's own code is under 100 lines", () => {
    expect(blocks.join('').split('\n').length).toBeLessThan(100);
});

test('a visitor who declines pays nothing', async () => {
    const before = await balance();
    expect(await click(/UserRejectsError/)).toContain('UserRejectsError');
    await sleep(1000);
    expect([asked.length, await balance(), await price.getPrice()]).toEqual([1, before, null]);
});

test('a visitor who approves puts the median into the contract, and gets the change', async () => {
    approves = true;
    const before = await balance();
    const text = await click(/ is \w+\. /);
    expect(text).toContain(`${ports[8094]} read 9000000, which is left out`);
    expect(text).toContain('5430100 is delivered. The target accepted the message');
    expect(await price.getPrice()).toMatchObject({ value: 5_430_100n });
    expect(asked[1]).toMatchObject({ network: '-91', from: wallet.address.toRawString() });
    expect(asked[1].valid_until - (await price.getPrice()).time).toBe(285);
    expect(before - (await balance())).toBeLessThan(BigInt(asked[1].messages[0].amount));
});

test('a page on another origin cannot read a co-signer or the network', async () => {
    const other = await browser.newPage();
    await other.goto(`http://127.0.0.1:${ports[8092]}/health`);
    const ask = (url) =>
        fetch(url, {
            method: 'POST',
            headers: { 'content-type': 'application/json' },
            body: '{"topic":"TON/USD"}',
        }).then(
            () => 'answered',
            () => 'blocked',
        );
    for (const url of [`http://127.0.0.1:${ports[8091]}/read`, `http://127.0.0.1:${ports[8081]}/jsonRPC`]) {
        expect([await page.evaluate(ask, url), await other.evaluate(ask, url)]).toEqual(['answered', 'blocked']);
    }
});

test('the command line sends a newer price', async () => {
    const before = await price.getPrice();
    await sleep(2000);
    expect(await shell.type(blocks.at(-1))).toMatch(/left out.*The median of TON\/USD is 5430100.*Delivered/s);
    expect((await price.getPrice()).time).toBeGreaterThan(before.time);
});
