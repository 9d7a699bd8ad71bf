/** Runs tasks, at most `limit` at a time, in the order that they were given. */
export function limiter(limit: number): <T>(task: () => Promise<T>) => Promise<T> {
    const waiting: (() => void)[] = [];
    let running = 0;
    return async (task) => {
        if (running < limit) {
            running++;
        } else {
            await new Promise<void>((resolve) => waiting.push(resolve));
        }
        try {
            return await task();
        } finally {
            const next = waiting.shift();
            running -= next ? 0 : 1;
            next?.();
        }
    };
}

/** A `limiter` that rejects with `full()` once `maxWaiting` tasks are waiting for their turn. */
export function boundedQueue(limit: number, maxWaiting: number, full: () => Error): ReturnType<typeof limiter> {
    const inTurn = limiter(limit);
    let unfinished = 0;
    return (task) => {
        if (unfinished >= limit + maxWaiting) {
            return Promise.reject(full());
        }
        unfinished++;
        return inTurn(task).finally(() => unfinished--);
    };
}

/** Like `Promise.all` over `map`, but it has `width` items in hand at most, and starts none after a failure. */
export async function mapBounded<Item, Result>(
    items: readonly Item[],
    width: number,
    map: (item: Item) => Promise<Result>,
): Promise<Result[]> {
    const results: Result[] = [];
    let next = 0;
    async function work(): Promise<void> {
        try {
            while (next < items.length) {
                const index = next++;
                results[index] = await map(items[index] as Item);
            }
        } finally {
            next = items.length;
        }
    }
    await Promise.all(Array.from({ length: Math.min(width, items.length) }, work));
    return results;
}
