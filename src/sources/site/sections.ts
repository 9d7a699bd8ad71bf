import { Cell } from '@ton/core';
import { zipSync } from 'fflate';
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { formatKey, parseBytes, toHex } from '../../input/bytes';
import type { Page } from '../../registry/site/pages';
import { parseVerifierId } from '../../registry/verifier-name';
import { HttpError } from '../../web/http';
import { ASSETS } from '../../web/layout';
import { refusalBody } from '../../web/parts';
import { jsonRefusal, jsonReply, OPEN_TO_ALL, type Section, type SiteRequest } from '../../web/site';
import { STYLESHEET } from '../../web/style';
import { checkView, couldNotRun } from '../compile/check';
import { UPLOAD_STYLE } from '../open/pages';
import type { Voucher } from '../reader/reader';
import { parseTarget } from '../reader/target';
import { viewOf } from '../reader/view';
import type { Store } from '../store/store';
import { SOURCE_STYLE } from './highlight';
import type { Lookups } from './lookups';
import { codePage, homePage, layout, type Shown, type SiteFacts } from './pages';
import { OPENAPI } from './openapi';
import { ifSoon, type Workshop } from './workshop';
import { visitorsQueue } from './queue';

const STILL_CHECKING = couldNotRun(
    new VerifierRegistryError('The site has not finished compiling them. Ask again in a moment'),
);

/** It serves the store alone, and as plain text, which no browser runs. */
export function gatewaySection(store: Store): Section {
    return {
        base: '/ipfs',
        headers: OPEN_TO_ALL,
        routes: {
            '/:id': ({ params }) => {
                const body = store.get(params.id ?? '');
                if (!body) {
                    throw new HttpError(404, 'not_found', 'This gateway does not have that file');
                }
                return { type: 'text/plain', body };
            },
        },
        hint: 'Ask for /ipfs/ and a content id',
        refuse: jsonRefusal,
    };
}

export function downloadSection(lookups: Lookups): Section {
    const inTurn = visitorsQueue(1, 8);
    return {
        base: '/download',
        routes: {
            '/:hash/:verifier/sources.zip': async ({ params }) => {
                const {
                    vouchers: [voucher],
                } = await lookups.find(
                    parseBytes('hash', params.hash, 32),
                    parseVerifierId('verifier', params.verifier ?? ''),
                );
                if (!voucher) {
                    throw new HttpError(404, 'not_found', 'That verifier does not vouch for sources of this code');
                }
                const files = await inTurn(() => lookups.files(voucher)).catch((error: unknown) => {
                    throw error instanceof VerifierRegistryError
                        ? new HttpError(502, 'no_files', error.message)
                        : error;
                });
                // Stored as they are: packing up to 150 MiB would hold up every other visitor.
                const zip = zipSync(
                    Object.fromEntries(files.map(({ filename, content }) => [filename, Buffer.from(content)])),
                    { level: 0 },
                );
                return { type: 'application/zip', body: Buffer.from(zip) };
            },
        },
        hint: "Use the link on a contract's page",
        refuse: jsonRefusal,
    };
}

export function apiSection(
    { network, sourcesRegistry, compilers }: SiteFacts,
    lookups: Lookups,
    workshop: Workshop,
): Section {
    return {
        base: '/api',
        headers: OPEN_TO_ALL,
        routes: {
            '/v1/openapi.json': () => jsonReply(OPENAPI),
            '/v1/compilers': () => jsonReply(compilers()),
            '/v1/latest': async () => {
                const latest = await lookups.latest(sourcesRegistry);
                return jsonReply({
                    publications: latest.map(({ codeHash, verifierId, time }) => ({
                        codeHash: toHex(codeHash),
                        verifierId: formatKey(verifierId),
                        time,
                    })),
                });
            },
            '/v1/sources/:target': async ({ params }) => {
                const { codeHash, vouchers } = await lookups.find(parseTarget('address', params.target ?? '', network));
                const graded = async (voucher: Voucher) => ({
                    ...viewOf(voucher, network),
                    ...checkView((await ifSoon(workshop.check(voucher))) ?? STILL_CHECKING),
                });
                return jsonReply({ codeHash: toHex(codeHash), vouchers: await Promise.all(vouchers.map(graded)) });
            },
        },
        hint: '/api/v1/openapi.json describes the API',
        refuse: jsonRefusal,
    };
}

export function pagesSection(site: SiteFacts, lookups: Lookups, workshop: Workshop): Section {
    const reply = (page: Page, isHome = false) => ({ type: 'text/html', body: layout(site, page, isHome).source });

    async function open(voucher: Voucher, path?: string): Promise<Shown> {
        const shown = await lookups.open(voucher, path).catch((error: unknown) => {
            if (error instanceof VerifierRegistryError) {
                return { problem: error.message };
            }
            throw error;
        });
        if (path !== undefined && 'manifest' in shown && !shown.file) {
            throw new HttpError(404, 'not_found', 'These sources have no such file');
        }
        return { ...shown, voucher, check: (await ifSoon(workshop.check(voucher))) ?? STILL_CHECKING };
    }

    async function show({ url, params: { target, verifier, path } }: SiteRequest) {
        const asked = parseTarget('The text', target ?? url.searchParams.get('q') ?? '', site.network);
        const lookup = await lookups.find(asked);
        const wanted = verifier === undefined ? site.verifierId : parseVerifierId('verifier', verifier);
        // One that has left is found only by its id.
        const vouchers =
            wanted === undefined || lookup.vouchers.some(({ verifierId }) => verifierId === wanted)
                ? lookup.vouchers
                : [...lookup.vouchers, ...(await lookups.find(lookup.codeHash, wanted)).vouchers];
        const voucher =
            vouchers.find(({ verifierId }) => verifierId === wanted) ?? (verifier ? undefined : vouchers[0]);
        if (verifier && !voucher) {
            throw new HttpError(404, 'not_found', 'That verifier does not vouch for sources of this code');
        }
        const shown = voucher && (await open(voucher, path));
        const compiled = shown?.check.boc === undefined ? undefined : Cell.fromBase64(shown.check.boc);
        const code = compiled ?? (Buffer.isBuffer(asked) ? undefined : await lookups.code(asked));
        const disassembly = code && ((await ifSoon(workshop.disassembly(code))) ?? null);
        return reply(codePage(site, { ...lookup, vouchers }, shown, disassembly));
    }

    return {
        base: '/',
        routes: {
            ...ASSETS,
            '/style.css': () => ({ type: 'text/css', body: STYLESHEET + SOURCE_STYLE + UPLOAD_STYLE }),
            '/': async () => reply(homePage(site, await ifSoon(lookups.latest(site.sourcesRegistry))), true),
            '/search': show,
            '/:target': show,
            '/:target/:verifier': show,
            '/:target/:verifier/:path{.+}': show,
        },
        hint: 'Paste an address above',
        refuse: (error) => reply(refusalBody(error)),
    };
}
