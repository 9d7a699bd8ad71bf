import { InvalidInputError } from '../../../wrappers/common/errors';
import { unixTime } from '../../../wrappers/common/time';
import { Limit } from '../../../wrappers/registry/constants';
import { formatSeconds, parseSeconds } from '../../input/duration';
import type { SigningRequest } from './request';

/** By this machine's clock. Below zero, the request has expired. */
export function secondsLeft({ description }: SigningRequest): number {
    return description.validUntil - unixTime();
}

export function describeTimeLeft(seconds: number): string {
    if (seconds < 0) {
        return `expired ${formatSeconds(-seconds)} ago`;
    }
    const window = `the registry and co-signers accept it only in its last ${formatSeconds(Limit.validitySeconds)}`;
    return `${formatSeconds(seconds)} left${seconds > Limit.validitySeconds ? `; ${window}` : ''}`;
}

export function checkNotExpired(field: string, request: SigningRequest): void {
    const seconds = secondsLeft(request);
    if (seconds < 0) {
        throw new InvalidInputError(field, `${describeTimeLeft(seconds)} by this machine's clock; make a new request`);
    }
}

/** Time enough to carry a file to keys that are offline. */
const MAX_VALIDITY_SECONDS = 7 * 86_400;

/** The Unix time at which a request with this `--valid-for` expires. Left out, it is the default's. */
export function parseValidUntil(validFor: string | undefined): number | undefined {
    return validFor === undefined
        ? undefined
        : unixTime() + parseSeconds('--valid-for', validFor, MAX_VALIDITY_SECONDS);
}
