import { InvalidInputError } from '../../../wrappers/common/errors';

export interface PageOptions {
    /** The `next` of the page before. */
    from?: number;
    /** 50 if left out, and 500 at most. */
    limit?: number;
}

export interface Page<Item> {
    items: Item[];
    /** `null` on the last page. */
    next: number | null;
}

const MAX_LIMIT = 500;

export function checkPage({ from = 0, limit = 50 }: PageOptions): Required<PageOptions> {
    if (!Number.isSafeInteger(from) || from < 0) {
        throw new InvalidInputError('from', 'must be a whole number, 0 or more');
    }
    if (!Number.isInteger(limit) || limit < 1 || limit > MAX_LIMIT) {
        throw new InvalidInputError('limit', `must be a whole number from 1 to ${MAX_LIMIT}`);
    }
    return { from, limit };
}

export function pageOf<Item>(all: Item[], { from, limit }: Required<PageOptions>): Page<Item> {
    return { items: all.slice(from, from + limit), next: from + limit < all.length ? from + limit : null };
}

export async function allPages<Each extends Page<unknown>>(
    read: (page: PageOptions) => Promise<Each | null>,
): Promise<Each[]> {
    const pages: Each[] = [];
    for (
        let page = await read({ limit: MAX_LIMIT });
        page;
        page = page.next === null ? null : await read({ from: page.next, limit: MAX_LIMIT })
    ) {
        pages.push(page);
    }
    return pages;
}
