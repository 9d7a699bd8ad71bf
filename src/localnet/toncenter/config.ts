import type { Cell } from '@ton/core';
import { toBase64 } from '../../../wrappers/common/cells';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { loadParams } from '../../../wrappers/common/network-config';
import { loadLibraries } from '../../chain/emulator/library-table';
import { parseBytes } from '../../input/bytes';
import type { LocalNode } from '../node';
import { checkLatestBlock, integerParam, isGiven, type Params } from './params';

/** toncenter has called the number both `config_id` and `param`. */
export function getConfigParam(node: LocalNode, params: Params): object {
    checkLatestBlock(node, params);
    const id = integerParam(params, isGiven(params.param) ? 'param' : 'config_id');
    return configInfo(loadParams(node.config).get(Number(id)));
}

export function getConfigAll(node: LocalNode, params: Params): object {
    checkLatestBlock(node, params);
    return configInfo(node.config);
}

/** An unknown library is no error: it is left out. */
export function getLibraries({ blockchain }: LocalNode, params: Params): object {
    if (!Array.isArray(params.libraries)) {
        throw new InvalidInputError('libraries', 'must be a list of hashes');
    }
    const hashes = params.libraries.map((hash, index) =>
        parseBytes(`libraries[${index}]`, hash, 32).toString('base64'),
    );
    const libraries = loadLibraries(blockchain.libs);
    return {
        '@type': 'smc.libraryResult',
        result: [...new Set(hashes)].flatMap((hash) => {
            const library = libraries.get(Buffer.from(hash, 'base64'));
            return library ? [{ '@type': 'smc.libraryEntry', hash, data: toBase64(library) }] : [];
        }),
    };
}

function configInfo(cell: Cell | undefined): object {
    return { '@type': 'configInfo', config: { '@type': 'tvm.cell', bytes: cell ? toBase64(cell) : '' } };
}
