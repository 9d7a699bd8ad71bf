import type { Address } from '@ton/core';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { connect, type Connection } from '../../chain/node/connection';
import { parseAddress } from '../../input/address';
import type { RegistryOptions } from './options';

/** The connection and the registry that a command's options name. */
export function connectToRegistry(options: RegistryOptions): Connection & { registry: Address } {
    const connection = connect(options);
    if (!options.registry) {
        throw new InvalidInputError('--registry', "is needed: the registry's address. Or set VERIFIER_REGISTRY");
    }
    return { ...connection, registry: parseAddress('--registry', options.registry, connection.network) };
}
