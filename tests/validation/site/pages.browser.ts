// SCREENSHOTS=folder also saves a picture of each page.
import axe from 'axe-core';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import type { ValidationServer } from '../../../src/server';
import { listen } from '../../../src/web/http';
import { launchChromium } from '../../support/browser/chromium';
import { createScene, evm, hex, pagesOf } from './scene';

const PHONE = { width: 320, height: 640 };
const DESKTOP = { width: 1200, height: 800 };

const scene = createScene();
let server: ValidationServer;
let browser: Browser;

beforeAll(async () => {
    [server, browser] = await Promise.all([scene.start(), launchChromium()]);
    await server.loaded;
});

afterAll(() => Promise.all([server?.close(), browser?.close()]));

/** `incidents` gathers what must never happen: a dialog, an error or a policy violation, an unexpected request. */
async function openPage(options: BrowserContextOptions) {
    const page = await (await browser.newContext({ baseURL: server.url, ...options })).newPage();
    const incidents: string[] = [];
    page.on('dialog', (dialog) => incidents.push(`dialog ${dialog.message()}`) && dialog.dismiss());
    page.on('console', (message) => incidents.push(message.text()));
    page.on('request', (request) => {
        const { origin, pathname } = new URL(request.url());
        const isExpected = request.isNavigationRequest() || ['/style.css', '/icon.svg'].includes(pathname);
        if (origin !== server.url || !isExpected) {
            incidents.push(`request ${request.url()}`);
        }
    });
    return { page, incidents };
}

function measure(page: Page) {
    return page.evaluate(() => ({
        overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
        // Text is clipped to its box, so what is too wide may be cut off and not scroll.
        cutOff: [...document.querySelectorAll('h1, p, li, dd, blockquote, pre')]
            .filter((element) => element.scrollWidth > element.clientWidth + 1)
            .map((element) => element.textContent),
        injected: document.querySelectorAll('script, img, style, b, [style], [onload]').length,
        unsafeLinks: [...document.links]
            .filter(({ origin }) => origin !== location.origin)
            .filter(({ protocol, rel }) => !/^https?:$/.test(protocol) || rel !== 'nofollow noopener ugc')
            .map(({ href }) => href),
        isDark: Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)) < 128,
    }));
}

async function accessibilityFaults(page: Page) {
    await page.evaluate(axe.source);
    // It would fetch the style sheet, which the policy forbids to scripts.
    const { violations } = await page.evaluate<axe.AxeResults>('axe.run({ preload: false })');
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

// Each pair of choices comes up once.
test.each([
    ['phone', 'light', 'off'],
    ['phone', 'dark', 'on'],
    ['desktop', 'light', 'on'],
    ['desktop', 'dark', 'off'],
] as const)('every page is sound on a %s, %s, with JavaScript %s', async (size, colorScheme, script) => {
    const viewport = size === 'phone' ? PHONE : DESKTOP;
    const { page, incidents } = await openPage({ viewport, colorScheme, javaScriptEnabled: script === 'on' });
    for (const [index, path] of pagesOf(scene).entries()) {
        const status = (await page.goto(path)).status();
        if (process.env.SCREENSHOTS) {
            await page.screenshot({
                path: `${process.env.SCREENSHOTS}/${size}-${colorScheme}-${index}.png`,
                fullPage: true,
                // Hiding it would leave a style attribute behind.
                caret: 'initial',
            });
        }
        const faults = script === 'on' ? await accessibilityFaults(page) : [];
        expect({ path, status, faults, incidents, ...(await measure(page)) }).toEqual({
            path,
            status: 200,
            faults: [],
            incidents: [],
            overflow: 0,
            cutOff: [],
            injected: 0,
            unsafeLinks: [],
            isDark: colorScheme === 'dark',
        });
    }
});

test('with no JavaScript, a person pastes an address, sees the verdict at once, and chooses whom to trust', async () => {
    const { page, incidents } = await openPage({ viewport: PHONE, javaScriptEnabled: false });
    await page.goto('/');
    await page.getByLabel('Contract address').fill(` ${evm('contested')} `);
    await page.keyboard.press('Enter');
    await page.getByRole('listitem').filter({ hasText: 'Ethereum' }).getByRole('link').click();

    const verdict = page.getByRole('heading', { level: 1 });
    expect(await verdict.innerText()).toBe('Validated');
    const { y, height } = await page.locator('.lead').boundingBox();
    expect(y + height).toBeLessThan(PHONE.height);

    await page.getByText('Choose for yourself').click();
    await page.getByLabel('validators with commas').fill('none');
    await page.getByRole('button', { name: 'Apply' }).click();
    await page.waitForURL(/trust=none/);
    expect(await verdict.innerText()).toBe('Disputed');

    await page.getByRole('link', { name: 'use this site’s' }).click();
    await page.waitForURL((url) => url.search === '');
    expect(await verdict.innerText()).toBe('Validated');
    expect(incidents).toEqual([]);
});

test('the policy would stop markup that got through, and these tests would see it', async () => {
    const { page, incidents } = await openPage({});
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
        expect(seen).toEqual(['failed', 20]);
    } finally {
        await other.close();
    }
});
