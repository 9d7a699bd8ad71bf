import { boundedQueue } from '../../input/concurrency';
import { HttpError } from '../../web/http';

/** For work that visitors cause. Past its bound, they are told to come back. */
export function visitorsQueue(maxRunning: number, maxWaiting: number): ReturnType<typeof boundedQueue> {
    const busy = () => new HttpError(503, 'busy', 'The site is busy. Try again in a moment', { 'retry-after': '5' });
    return boundedQueue(maxRunning, maxWaiting, busy);
}
