import { Address } from '@ton/core';
import jsQR from 'jsqr';
import path from 'node:path';
import { PNG } from 'pngjs';
import { launchChromium } from '../support/browser/chromium';
import { measure, openPage, PHONE, testPages } from '../support/browser/pages';
import { pay, startOpen } from './support/open';
import { useStage } from './support/stage';

let browser, server;
afterAll(() => Promise.all([browser?.close(), server?.close()]));
const world = useStage();

beforeAll(async () => {
    browser = await launchChromium();
    server = await startOpen(world.stage);
});

testPages('upload', () => ({ browser, url: server.url, paths: ['/upload'] }));

test('a visitor uploads files, pays by the QR code, and reads the published sources', async () => {
    const { page, incidents } = await openPage(browser, server.url, { viewport: PHONE, colorScheme: 'dark' });
    const file = (name: string, text: string) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
    await page.goto('/');
    await page.getByRole('link', { name: 'Publish' }).click();
    await page
        .getByLabel('Drop the files here')
        .setInputFiles([
            file('vault.tolk', 'import "lib/<b>codes"\nfun onInternalMessage() { throw CODE }'),
            file('<b>codes.tolk', 'const CODE = 77'),
        ]);
    await page.getByLabel('Compiler').selectOption({ label: 'Tolk 1.4.2' });
    await page.getByRole('button', { name: 'Compile' }).click();
    expect(await page.locator('main').innerText()).toMatch(
        /Ready to publish.*verified.*lib\/<b>codes.tolk.*Pay 0.1 TON/s,
    );

    const link = await page.getByRole('link', { name: 'Open your wallet' }).getAttribute('href');
    const { data, width, height } = PNG.sync.read(await page.getByRole('img').screenshot({ caret: 'initial' }));
    expect(jsQR(data, width, height).data).toBe(link);
    expect(await measure(page)).toMatchObject({ overflow: 0, cutOff: [], injected: 0, unsafeLinks: [link] });

    const { pathname, searchParams } = new URL(link);
    await pay(
        world.stage,
        Address.parse(pathname.slice(1)),
        searchParams.get('text'),
        BigInt(searchParams.get('amount')),
    );
    while (page.url().includes('/upload')) {
        await page.getByRole('link', { name: 'Check again' }).click();
    }
    expect(await page.locator('.verdict').innerText()).toMatch(/Sources verified\s+acme vouches/);
    await page.getByRole('link', { name: 'lib/<b>codes.tolk' }).click();
    expect(await page.locator('.source .number').allInnerTexts()).toContain('77');
    expect(incidents).toEqual([]);
});

test('a whole folder is compared with a deployed contract', async () => {
    const { page } = await openPage(browser, server.url, {});
    await page.goto('/upload');
    await page.getByLabel('Or choose their folder').setInputFiles(path.resolve('contracts'));
    await page.getByLabel('Entry file').fill('verifier-registry/main.fc');
    await page.getByLabel('Deployed contract').fill(String(world.stage.verifierRegistry));
    await page.getByRole('button', { name: 'Compile' }).click();
    expect(await page.locator('main').innerText()).toMatch(
        /Ready to publish.*ae2a36d8.*Deployed at\s+kQ.*lib\/stdlib.fc/s,
    );
});
