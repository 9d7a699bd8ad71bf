import { InvalidInputError } from '../../../wrappers/common/errors';
import { readInputFile } from '../../input/files/read';
import type { Network } from '../../input/network';
import { type Group, parseGroup } from '../threshold/group';

/** The file of a `--group` option. */
export function readGroupFile(file: string, network: Network): Group {
    const group = readInputFile(file, parseGroup);
    if (group.network !== network) {
        throw new InvalidInputError(file, `is a group for ${group.network}, and the network is ${network}`);
    }
    return group;
}
