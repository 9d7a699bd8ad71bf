// What every page must pass. SCREENSHOTS=folder also saves a picture of each.
import axe from 'axe-core';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';

export const PHONE = { width: 320, height: 640 };
const DESKTOP = { width: 1200, height: 800 };

/** `incidents` gathers what must never happen: a dialog, an error or a policy violation, an unexpected request. */
export async function openPage(browser: Browser, url: string, options: BrowserContextOptions) {
    const page = await (await browser.newContext({ baseURL: url, ...options })).newPage();
    const incidents: string[] = [];
    page.on('dialog', (dialog) => incidents.push(`dialog ${dialog.message()}`) && dialog.dismiss());
    page.on('console', (message) => incidents.push(message.text()));
    page.on('request', (request) => {
        const { origin, pathname } = new URL(request.url());
        const isExpected = request.isNavigationRequest() || ['/style.css', '/icon.svg'].includes(pathname);
        if (origin !== url || !isExpected) {
            incidents.push(`request ${request.url()}`);
        }
    });
    return { page, incidents };
}

export function measure(page: Page) {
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

export function testPages(name: string, siteOf: () => { browser: Browser; url: string; paths: string[] }) {
    // Each pair of choices comes up once.
    test.each([
        ['phone', 'light', 'off'],
        ['phone', 'dark', 'on'],
        ['desktop', 'light', 'on'],
        ['desktop', 'dark', 'off'],
    ] as const)('every page is sound on a %s, %s, with JavaScript %s', async (size, colorScheme, script) => {
        const { browser, url, paths } = siteOf();
        const viewport = size === 'phone' ? PHONE : DESKTOP;
        const { page, incidents } = await openPage(browser, url, {
            viewport,
            colorScheme,
            javaScriptEnabled: script === 'on',
        });
        for (const [index, path] of paths.entries()) {
            const status = (await page.goto(path)).status();
            if (process.env.SCREENSHOTS) {
                await page.screenshot({
                    path: `${process.env.SCREENSHOTS}/${name}-${size}-${colorScheme}-${index}.png`,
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
}
