import { InvalidInputError } from '../../wrappers/common/errors';

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)? ?(Z|[+-]\d\d:?\d\d)?)?$/i;

/** Reads an ISO 8601 date, which counts from midnight UTC, a date and time with its zone, or a Unix time. */
export function parseTime(field: string, value: unknown): number {
    const text = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
    const [, date, zone] = ISO_TIME.exec(text) ?? [];
    if (date !== undefined && date !== text && zone === undefined) {
        throw new InvalidInputError(field, 'has no time zone; add Z for UTC, or an offset such as +02:00');
    }
    // JavaScript would take 30 February for a day in March.
    const isRealDay = date !== undefined && new Date(date).toJSON()?.startsWith(date);
    const iso = text.toUpperCase().replace(' ', 'T').replace(' ', '');
    // Fewer digits are more likely a year, or a date without its dashes.
    const seconds = /^\d{9,10}$/.test(text) ? Number(text) : isRealDay ? Math.floor(Date.parse(iso) / 1000) : NaN;
    if (!(seconds >= 0 && seconds < 2 ** 32)) {
        const forms = 'a date such as 2026-03-05, a time such as 2026-03-05T14:30:00Z, or a Unix time in seconds';
        throw new InvalidInputError(field, `must be ${forms}`);
    }
    return seconds;
}
