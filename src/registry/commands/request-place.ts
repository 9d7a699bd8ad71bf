import { InvalidInputError } from '../../../wrappers/common/errors';
import { formatAddress, parseAddress } from '../../input/address';
import { parseNetwork } from '../../input/network';
import type { SigningRequest } from '../quorum/request';
import type { RegistryOptions } from './options';

/** A request file names its own network and registry. An option that names another is a mistake. */
export function checkPlace(file: string, { network, registry }: SigningRequest, options: RegistryOptions): void {
    if (options.network !== undefined && parseNetwork('--network', options.network) !== network) {
        throw new InvalidInputError('--network', `disagrees with ${file}, which is for ${network}`);
    }
    if (options.registry !== undefined && !parseAddress('--registry', options.registry, network).equals(registry)) {
        const address = formatAddress(registry, network);
        throw new InvalidInputError('--registry', `disagrees with ${file}, which is for ${address}`);
    }
}
