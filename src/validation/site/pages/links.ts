import type { RecordKind } from '../../../../wrappers/validation/constants';
import { formatKey } from '../../../input/bytes';
import { type Content, type Html, html } from '../../../web/html';
import type { Page } from '../../reader/page';
import { type Call, requestedPage } from '../visit';

type Here = Pick<Call, 'url'>;

export function recordPath(kind: RecordKind, key: bigint): string {
    return kind === 'root' ? historyPath(kind, key) : `/${kind}s/${formatKey(key)}`;
}

export function historyPath(kind: RecordKind, key: bigint): string {
    return `/history/${kind}/${formatKey(key)}`;
}

export function proofVerifierPath(project: bigint, number: number): string {
    return `${recordPath('project', project)}/proof-verifiers/${number}`;
}

/** The trusted validators that a visitor chose go with them from page to page. */
export function chosenTrust({ url }: Here): { trust: string; minShare: string } {
    return {
        trust: url.searchParams.getAll('trust').filter(Boolean).join(),
        minShare: url.searchParams.get('minShare') ?? '',
    };
}

export function link(here: Here, path: string, words: Content, query: Record<string, string> = {}): Html {
    const params = Object.entries({ ...chosenTrust(here), ...query }).filter(([, value]) => value !== '');
    return html`<a href="${path}${params.length > 0 && `?${new URLSearchParams(params).toString()}`}">${words}</a>`;
}

export function pager(call: Call, { next }: Page<unknown>): Content {
    const { from, limit } = requestedPage(call);
    const query = Object.fromEntries(call.url.searchParams);
    const to = (start: number, words: string) => link(call, call.url.pathname, words, { ...query, from: `${start}` });
    return (
        (from > 0 || next !== null) &&
        html`<p class="pager">
            ${from > 0 && to(Math.max(0, from - limit), 'Previous page')} ${next !== null && to(next, 'Next page')}
        </p>`
    );
}
