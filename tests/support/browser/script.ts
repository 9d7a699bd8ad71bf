// Runs a user's code in a page, as a bundler would ship it.
import { build } from 'esbuild';
import type { Browser } from 'playwright-core';
import { listen, readBody } from '../../../src/web/http';

/**
 * Gives what the function `run` of the module `file` does. The page has an origin of its own, whose /jsonRPC leads to
 * `node`, since the local network refuses pages that it was not told of. `input` may be a function of that origin.
 */
export async function runInPage(browser: Browser, file: string, input: object, node?: string) {
    const { outputFiles } = await build({
        entryPoints: [file],
        bundle: true,
        platform: 'browser',
        globalName: 'script',
        inject: [require.resolve('./buffer')],
        write: false,
        logLevel: 'silent',
    });
    const site = await listen({ port: 0 }, async (request, response) => {
        if (request.url === '/jsonRPC') {
            const answer = await fetch(node, { method: 'POST', body: await readBody(request, 1 << 20) });
            response.writeHead(answer.status, { 'content-type': 'application/json' }).end(await answer.text());
        } else {
            response.writeHead(200, { 'content-type': 'text/html' }).end('<!doctype html><meta charset="utf-8">');
        }
    });
    const page = await browser.newPage();
    try {
        await page.goto(site.url);
        await page.addScriptTag({ content: outputFiles[0].text });
        return await page.evaluate(
            (given) => globalThis.script.run(given),
            typeof input === 'function' ? await input(site.url) : input,
        );
    } finally {
        await page.close();
        await site.close();
    }
}
