import { InvalidInputError } from '../../../wrappers/common/errors';
import { toHex } from '../../input/bytes';
import { readInputFile } from '../../input/files/read';
import type { Network } from '../../input/network';
import { fieldLines } from '../../terminal/output';
import { type Ceremony, fingerprintOf } from '../threshold/ceremony';
import { type Group, parseGroup } from '../threshold/group';

/** The file of a `--group` option. */
export function readGroupFile(file: string, network: Network): Group {
    const group = readInputFile(file, parseGroup);
    if (group.network !== network) {
        throw new InvalidInputError(file, `is a group for ${group.network}, and the network is ${network}`);
    }
    return group;
}

/** What members compare among themselves. Every member has signed a group's file, so these terms are theirs. */
export function termsOf(ceremony: Ceremony): string[] {
    const { network, threshold, members } = ceremony;
    return [
        ...fieldLines({
            Fingerprint: toHex(fingerprintOf(ceremony)),
            Network: network,
            Threshold: `${threshold} of ${members.length}`,
        }),
        ...members.map((key, index) => `  member ${index + 1}: ${toHex(key)}`),
    ];
}
