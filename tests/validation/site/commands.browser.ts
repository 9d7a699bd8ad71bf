// The built commands, each in a process of its own, on the real contracts.
import { toNano } from '@ton/core';
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Browser } from 'playwright-core';
import { deployTestQuorum, startLocalnet } from '../../../src/testing';
import { ValidationRegistry } from '../../../src/validation';
import { launchChromium } from '../../support/browser/chromium';
import { testAddress } from '../../support/keys';
import { PROJECT, VALIDATOR } from '../support/samples';

let browser: Browser;
let child: ChildProcess;

beforeAll(async () => (browser = await launchChromium()));
afterEach(() => void child.kill('SIGKILL'));
afterAll(() => browser?.close());

/** Gives the URL of its pages, once it has read the registry. */
function serve(...args: string[]) {
    child = spawn(process.execPath, ['dist/src/cli/main.js', ...args, '--port', '0'], { env: {} });
    return new Promise<string>((resolve, reject) => {
        let printed = '';
        const onData = (data: Buffer) => {
            printed += data;
            const url = /^Pages: +(\S+)\n/m.exec(printed)?.[1];
            if (url && (args[0] === 'serve' || printed.includes('Up to date'))) {
                resolve(url);
            }
        };
        [child.stdout, child.stderr].forEach((stream) => stream.on('data', onData));
        child.on('close', () => reject(new Error(printed)));
    });
}

async function interrupt() {
    child.kill('SIGINT');
    return (await once(child, 'exit'))[0];
}

test('demo validation --serve shows the demo’s verdicts', async () => {
    const page = await browser.newPage({ javaScriptEnabled: false, viewport: { width: 900, height: 840 } });
    await page.goto(await serve('demo', 'validation', '--serve'));
    expect(await page.locator('.mark').allInnerTexts()).toEqual(['Failed', 'Validated by hand']);
    await page.getByRole('listitem').first().getByRole('link').click();
    expect(await page.locator('blockquote').innerText()).toBe('The key has no phase 2 contribution.');
    if (process.env.SCREENSHOTS) {
        await page.screenshot({ path: `${process.env.SCREENSHOTS}/validation-page.png` });
    }
    await page.getByRole('link', { name: 'Staked verifier', exact: true }).first().click();
    expect(await page.locator('main').innerText()).toMatch(/acme.*2 of 3 keys must sign/s);
    await page.getByRole('link', { name: 'Validation registry' }).click();
    expect(await page.getByRole('heading', { level: 1 }).innerText()).toContain('checked this contract');
    expect(await interrupt()).toBe(0);
});

test('serve lists the verifiers of a node', async () => {
    const node = await startLocalnet({ port: 0 });
    try {
        const { registry } = await deployTestQuorum({ blockchain: node.blockchain });
        const page = await browser.newPage();
        await page.goto(
            await serve(
                'serve',
                '--network',
                'local',
                '--endpoint',
                node.url,
                '--registry',
                registry.address.toString(),
            ),
        );
        expect(await page.locator('main').innerText()).toMatch(/test.*2 of 3 keys.*matches this release.*years left/s);
        expect(await interrupt()).toBe(0);
    } finally {
        await node.close();
    }
});

test('validation serve follows a node over HTTP', async () => {
    const node = await startLocalnet({ port: 0 });
    try {
        const alice = await node.blockchain.treasury('alice');
        const root = node.blockchain.openContract(
            ValidationRegistry.createFromConfig({ verifierRegistry: testAddress('verifiers') }),
        );
        await root.sendDeploy(alice.getSender(), toNano('0.1'));
        await root.sendWrite(alice.getSender(), { change: { kind: 'registerValidator', profile: VALIDATOR } });
        const place = ['--network', 'local', '--endpoint', node.url, '--root', root.address.toString()];
        const url = await serve(
            'validation',
            'serve',
            ...place,
            '--trust',
            alice.address.toString(),
            '--refresh',
            '1s',
        );

        const page = await browser.newPage();
        await page.goto(`${url}/validators/${alice.address.toString()}`);
        expect(await page.locator('main').innerText()).toContain('Trust starts from it');

        await root.sendWrite(alice.getSender(), { change: { kind: 'createProject', id: 1n, profile: PROJECT } });
        do {
            await page.goto(`${url}/projects`);
        } while (!(await page.getByRole('link', { name: PROJECT.title }).isVisible()));
        expect(await interrupt()).toBe(0);
    } finally {
        await node.close();
    }
});
