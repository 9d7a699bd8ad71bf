import { InvalidInputError } from '../../wrappers/common/errors';

/** Timers take no more, and fire at once when given it. */
const MAX_TIMER_MS = 2 ** 31 - 1;

export function checkMilliseconds(field: string, value: unknown): number {
    if (typeof value !== 'number' || !(value > 0 && value <= MAX_TIMER_MS)) {
        throw new InvalidInputError(field, `must be a number of milliseconds above 0 and at most ${MAX_TIMER_MS}`);
    }
    return value;
}

const UNITS = [
    { seconds: 86_400, symbol: 'd', pattern: /^(d|days?)$/ },
    { seconds: 3600, symbol: 'h', pattern: /^(h|hours?)$/ },
    { seconds: 60, symbol: 'min', pattern: /^(m|mins?|minutes?)$/ },
    { seconds: 1, symbol: 's', pattern: /^(|s|secs?|seconds?)$/ },
];

/** Reads a length of time, such as `90`, `90s`, `10m` or `2 hours`, as seconds. */
export function parseSeconds(field: string, text: string, maxSeconds: number): number {
    const [, count, unit = ''] = /^(\d+) ?([a-z]*)$/.exec(text.trim().toLowerCase()) ?? [];
    const seconds = Number(count) * (UNITS.find(({ pattern }) => pattern.test(unit))?.seconds ?? NaN);
    if (!(seconds >= 1 && seconds <= maxSeconds)) {
        const range = `from 1 s to ${formatSeconds(maxSeconds)}`;
        throw new InvalidInputError(field, `must be a time ${range}, as a whole number and a unit, such as 90s or 10m`);
    }
    return seconds;
}

/** Such as `9 min 58 s`. */
export function formatSeconds(total: number): string {
    const parts = UNITS.map(({ seconds, symbol }, index) => ({
        count: Math.floor((total % (UNITS[index - 1]?.seconds ?? Infinity)) / seconds),
        symbol,
    }));
    return parts.flatMap(({ count, symbol }) => (count > 0 ? `${count} ${symbol}` : [])).join(' ') || '0 s';
}

/** The `--refresh` of a server, in milliseconds. */
export function parseRefresh(text: string): number {
    return parseSeconds('--refresh', text, 86_400) * 1000;
}
