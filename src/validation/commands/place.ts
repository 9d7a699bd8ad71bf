import { InvalidInputError } from '../../../wrappers/common/errors';
import { connect } from '../../chain/connection';
import { parseAddress } from '../../input/address';
import { readerOf } from '../operations/intent';
import type { Place } from '../operations/names';
import type { RootOptions } from './options';

/** The connection and the validation registry that a command's options name. */
export async function connectToRoot(options: RootOptions): Promise<Place> {
    const connection = connect(options);
    if (!options.root) {
        throw new InvalidInputError(
            '--root',
            "is needed: the validation registry's address. Or set VALIDATION_REGISTRY",
        );
    }
    const root = parseAddress('--root', options.root, connection.network);
    return { ...connection, reader: await readerOf(connection.client, root) };
}
