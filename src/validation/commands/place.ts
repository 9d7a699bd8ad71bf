import { InvalidInputError } from '../../../wrappers/common/errors';
import { connect, type Connection, remembering } from '../../chain/node/connection';
import { requireNetwork } from '../../chain/node/identity';
import { parseAddress } from '../../input/address';
import { unusedSettings } from '../../input/no-effect';
import type { Output } from '../../terminal/output';
import { readerOf } from '../operations/intent';
import { exists, type Place, resolveKey, resolveRecord } from '../operations/names';
import { pointedKeys } from '../reader/log';
import { allPages } from '../reader/page';
import { parseMinShare } from '../verdict/trust';
import type { RootOptions, TrustOptions } from './options';

/** The connection and the validation registry that a command's options name. A server brings its own connection. */
export async function connectToRoot(
    options: RootOptions,
    connection: Connection = remembering(connect(options)),
): Promise<Place> {
    if (!options.root) {
        throw new InvalidInputError(
            '--root',
            "is needed: the validation registry's address. Or set VALIDATION_REGISTRY",
        );
    }
    const root = parseAddress('--root', options.root, connection.network);
    // First, since a root that is missing would hide the cause. Whoever writes or serves gives the warnings.
    await requireNetwork(connection, () => undefined);
    return { ...connection, reader: await readerOf(connection.client, root) };
}

/** Whom a command's options trust. A trusted validator whose record is lost is still trusted. */
export async function trustOf(
    output: Output,
    place: Place,
    { trust = [], minShare }: TrustOptions,
): Promise<{ trusted: bigint[]; minShare?: number }> {
    output.note(...unusedSettings({ '--min-share': trust.length === 0 && minShare }, '--trust is not given'));
    const resolve = async (name: string) => {
        const key = await resolveKey(place, `--trust ${name}`, name, 'validator');
        const isKnown = (await exists(place, { kind: 'validator', key })) || (await wasRegistered(place, key));
        return isKnown ? key : resolveRecord(place, `--trust ${name}`, name, 'validator');
    };
    return {
        minShare: minShare === undefined ? undefined : parseMinShare('--min-share', minShare),
        trusted: await Promise.all(trust.map(resolve)),
    };
}

async function wasRegistered({ reader }: Place, key: bigint): Promise<boolean> {
    const pages = await allPages((page) => reader.history('root', 0n, page));
    return pages.some(({ items }) => pointedKeys(items, 'validator').includes(key));
}
