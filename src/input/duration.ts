import { InvalidInputError } from '../../wrappers/errors';

/** Timers take no more, and fire at once when given it. */
const MAX_TIMER_MS = 2 ** 31 - 1;

export function checkMilliseconds(field: string, value: unknown): number {
    if (typeof value !== 'number' || !(value > 0 && value <= MAX_TIMER_MS)) {
        throw new InvalidInputError(field, `must be a number of milliseconds above 0 and at most ${MAX_TIMER_MS}`);
    }
    return value;
}
