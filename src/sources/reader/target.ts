import type { Address } from '@ton/core';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { parseAddress } from '../../input/address';
import { decodeBytes } from '../../input/bytes';
import type { Network } from '../../input/network';

const ADDRESS = /(?:^|\/)([\w-]{48}|-?\d:[0-9a-f]{64})(?:[/?#]|$)/i;

/** What someone pasted: a contract's address, an explorer's link to one, or a code hash. */
export function parseTarget(field: string, text: string, network: Network): Address | Buffer {
    const given = text.trim();
    const inLink = /^https?:\/\//i.test(given) ? ADDRESS.exec(given)?.[1] : undefined;
    if (inLink ?? /^([\w+/-]{48}|-?\d+:\w+)$/.test(given)) {
        return parseAddress(field, inLink ?? given, network);
    }
    const hash = decodeBytes(given);
    if (hash?.length !== 32) {
        throw new InvalidInputError(
            field,
            "must be a contract's address, or a code hash as 64 hex digits or in base64",
        );
    }
    return hash;
}
