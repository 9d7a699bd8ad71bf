/** The header holds seconds or a date. `undefined` if it holds neither. */
export function parseRetryAfter(header: unknown): number | undefined {
    const text = typeof header === 'string' ? header : '';
    const ms = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
    return Number.isNaN(ms) ? undefined : ms;
}
