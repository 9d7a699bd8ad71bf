import type { Browser } from 'playwright-core';
import type { ValidationServer } from '../../../src/server';
import { listen } from '../../../src/web/http';
import { launchChromium } from '../../support/browser/chromium';
import { measure, openPage, PHONE, testPages } from '../../support/browser/pages';
import { createScene, evm, hex, pagesOf } from './scene';

const scene = createScene();
let server: ValidationServer;
let browser: Browser;

beforeAll(async () => {
    [server, browser] = await Promise.all([scene.start(), launchChromium()]);
    await server.loaded;
});

afterAll(() => Promise.all([server?.close(), browser?.close()]));

testPages('validation', () => ({ browser, url: server.url, paths: pagesOf(scene) }));

test('with no JavaScript, a person pastes an address, sees the verdict at once, and chooses whom to trust', async () => {
    const { page, incidents } = await openPage(browser, server.url, { viewport: PHONE, javaScriptEnabled: false });
    await page.goto('/');
    await page.getByLabel('Contract address').fill(` ${evm('contested')} `);
    await page.keyboard.press('Enter');
    await page.getByRole('listitem').filter({ hasText: 'Ethereum' }).getByRole('link').click();

    const verdict = page.getByRole('heading', { level: 1 });
    expect(await verdict.innerText()).toBe('Validated by hand');
    const { y, height } = await page.locator('.lead').boundingBox();
    expect(y + height).toBeLessThan(PHONE.height);

    await page.getByText('Choose for yourself').click();
    await page.getByLabel('validators with commas').fill('none');
    await page.getByRole('button', { name: 'Apply' }).click();
    await page.waitForURL(/trust=none/);
    expect(await verdict.innerText()).toBe('No verdict');

    await page.getByRole('link', { name: 'use this site’s' }).click();
    await page.waitForURL((url) => url.search === '');
    expect(await verdict.innerText()).toBe('Validated by hand');
    expect(incidents).toEqual([]);
});

test('the policy would stop markup that got through, and these tests would see it', async () => {
    const { page, incidents } = await openPage(browser, server.url, {});
    await page.goto('/');
    await page.evaluate(() => {
        document.body.append(Object.assign(document.createElement('script'), { text: 'document.title = "ran"' }));
        document.body.insertAdjacentHTML('beforeend', '<p style="width: 9000px">');
    });
    expect(await page.title()).not.toBe('ran');
    expect(await measure(page)).toMatchObject({ injected: 2, overflow: 0 });
    expect(incidents.join()).toMatch(/inline script violates.*inline style violates/);
});

test('a page of another origin can read the API and show the badge', async () => {
    const other = await listen({ port: 0 }, async (_request, response) => void response.end('An explorer'));
    try {
        const page = await browser.newPage();
        await page.goto(other.url);
        const seen = await page.evaluate(
            async ([api, key]) => {
                const reply = await fetch(`${api}/deployments/${key}`, { headers: { 'x-needs': 'a preflight' } });
                const badge = Object.assign(new Image(), { src: `${api}/badge.svg?deployment=${key}` });
                await badge.decode();
                return [(await reply.json()).status, badge.naturalHeight];
            },
            [`${server.url}/api/v1`, hex(scene.deployments.relisted)],
        );
        expect(seen).toEqual(['disputed', 20]);
    } finally {
        await other.close();
    }
});
