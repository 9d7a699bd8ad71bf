import { type Address, beginCell, type Builder } from '@ton/core';
import { bytesToBigInt } from '../common/cells';
import { checkAddress, checkObject, checkUint } from '../common/checks';
import { buildChange } from './change';
import type { Author, Change } from './types';

function keyOf(seed: Builder): bigint {
    return bytesToBigInt(seed.endCell().hash());
}

/**
 * The key of a wallet's validator record, or a staked verifier's, which its id and admin name together.
 *
 * @example validatorKey({ address: wallet, verifierId: null })
 */
export function validatorKey(author: Author): bigint {
    checkObject('author', author);
    const id = author.verifierId === null ? null : checkUint('verifierId', author.verifierId, 256);
    return keyOf(beginCell().storeAddress(checkAddress('address', author.address)).storeMaybeUint(id, 256));
}

/**
 * The key of the project that `creator` made with `id`. It stays when the project changes hands.
 *
 * @example projectKey(wallet, 1n)
 */
export function projectKey(creator: Address, id: bigint): bigint {
    return keyOf(
        beginCell()
            .storeAddress(checkAddress('creator', creator))
            .storeUint(checkUint('id', id, 256), 256),
    );
}

/**
 * The key of the deployment that `change` adds to a project. Any difference in it makes another deployment.
 *
 * @example deploymentKey(project, { kind: 'addDeployment', proofVerifier: 0, profile })
 */
export function deploymentKey(project: bigint, change: Change & { kind: 'addDeployment' }): bigint {
    const seed = beginCell().storeUint(checkUint('project', project, 256), 256);
    return keyOf(seed.storeBuffer(buildChange(change).hash()));
}
