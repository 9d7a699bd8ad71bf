const MAX_CLIENTS = 10_000;

/** A token bucket for each client, which holds one second's worth of requests, and at least one. */
export function rateLimiter(perSecond: number): (client: string) => boolean {
    const burst = Math.max(perSecond, 1);
    const buckets = new Map<string, { tokens: number; at: number }>();
    return (client) => {
        const now = performance.now();
        const { tokens, at } = buckets.get(client) ?? { tokens: burst, at: now };
        const available = Math.min(burst, tokens + ((now - at) / 1000) * perSecond);
        // A map keeps the order of insertion, so its first key is the client that has been quiet for longest.
        buckets.delete(client);
        buckets.set(client, { tokens: available >= 1 ? available - 1 : available, at: now });
        if (buckets.size > MAX_CLIENTS) {
            buckets.delete(buckets.keys().next().value as string);
        }
        return available >= 1;
    };
}
