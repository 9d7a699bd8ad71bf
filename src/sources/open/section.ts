// The site's own way to publish: upload, see the result, pay.
import { InvalidInputError } from '../../../wrappers/common/errors';
import { toHex } from '../../input/bytes';
import type { Page } from '../../registry/site/pages';
import { HttpError } from '../../web/http';
import type { Reply, Section } from '../../web/site';
import { withBuild } from '../compile/rebuild';
import { statedCodeHash } from '../model/tact-package';
import { buildFiles } from '../projects/files';
import type { Plan } from '../projects/plans';
import { parseTarget } from '../reader/target';
import type { Lookups } from '../site/lookups';
import { layout, type SiteFacts } from '../site/pages';
import type { Standings } from '../site/standings';
import { blaming, type Verifications } from '../site/verifications';
import { ifSoon } from '../site/workshop';
import type { Door } from './door';
import { droppedBundle } from './dropped';
import type { Orders } from './orders';
import { formPage, orderPage, publishedPage, refusedPage } from './pages';
import type { Till } from './till';

export interface UploadParts {
    site: SiteFacts;
    lookups: Lookups;
    standings: Standings;
    verifications: Verifications;
    door: Door;
    till: Till;
    orders: Orders;
}

const TITLES: Record<string, string> = { mismatch: 'Sources do not match', matches_only: 'Sources match only' };
const FORGOTTEN =
    'The site no longer holds these files. Upload them again, with the form filled in as before: a payment for them still counts';

export function uploadSection({ site, lookups, standings, verifications, door, till, orders }: UploadParts): Section {
    const terms = { network: site.network, wallet: till.own.wallet, price: till.price };
    const reply = (page: Page): Reply => ({ type: 'text/html', body: layout(site, page).source });
    const seeOther = (location: string): Reply => ({ type: 'text/plain', body: '', location });

    async function submissionOf(form: FormData) {
        const text = (name: string) => (typeof form.get(name) === 'string' && (form.get(name) as string).trim()) || '';
        const [language, release = ''] = text('compiler').split(' ') as [Plan['language'], string?];
        if (!new Map(Object.entries(site.compilers())).get(language)?.includes(release)) {
            throw new InvalidInputError('The compiler', 'must be one of those that the form offers');
        }
        const target = text('target') ? parseTarget('The deployed contract', text('target'), site.network) : undefined;
        const address = Buffer.isBuffer(target) ? undefined : target;
        const wanted = address ? (await lookups.find(address)).codeHash : (target as Buffer | undefined);
        const dropped = withBuild(await droppedBundle(form, language), release);
        const [first] = dropped.files;
        const stated = first && /\.pkg$/i.test(first.filename) && (statedCodeHash(first) ?? Buffer.alloc(32));
        const choice = { name: 'the files', tactOptions: {}, contract: text('contract') || undefined, wanted };
        const { bundle, codeHash } = stated
            ? { bundle: dropped, codeHash: stated }
            : await blaming(422, () => door.toCompile(() => buildFiles(dropped, choice, verifications.options)));
        return { bundle, codeHash: wanted ?? codeHash, address };
    }

    async function upload(form: FormData, client: string): Promise<Reply> {
        const submission = await submissionOf(form);
        const examined = await verifications.examine(submission, door.toCompile);
        if ('explanation' in examined) {
            throw new HttpError(422, 'mismatch', examined.explanation);
        }
        const { codeHash, grade } = examined.submission;
        const standing = await standings.beforePayment(codeHash);
        return standing && !(standing.grade === 'matches only' && grade === 'verified')
            ? reply(publishedPage(codeHash))
            : seeOther(`/upload/${orders.place(examined, client).id}`);
    }

    return {
        base: '/upload',
        routes: {
            '/': () => reply(formPage(site, terms)),
            '/:id': async ({ params: { id = '' } }) => {
                const couldLook = orders.get(id) !== undefined && (await ifSoon(orders.settle()));
                const order = orders.get(id);
                if (!order) {
                    throw new HttpError(404, 'not_found', FORGOTTEN);
                }
                await ifSoon(order.attempt?.done ?? Promise.resolve());
                return order.attempt?.outcome === 'ended'
                    ? seeOther(`/${toHex(order.accepted.submission.codeHash)}`)
                    : reply(orderPage(order, terms, couldLook === true));
            },
        },
        forms: { '/': (incoming) => door.admit(incoming, upload) },
        hint: 'Start at /upload',
        refuse: ({ code, message }) =>
            reply(refusedPage(TITLES[code] ?? 'That did not work', message.replace(/^--contract/, 'Tact contract'))),
    };
}
