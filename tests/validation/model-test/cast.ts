// Who takes part, and the few records that they can make. With so few, their writes often collide.
import { Address } from '@ton/core';
import { verifierId } from '../../../src';
import { Author, Change, deploymentKey, projectKey, RecordKind, validatorKey } from '../../../src/validation';
import { testAddress } from '../../support/keys';
import { DEPLOYMENT } from '../support/samples';
import { ROOT } from './network';

/** A record, whether it exists or not. There is one object for each. */
export interface Place {
    kind: RecordKind;
    key: bigint;
    address: Address;
}

export interface Actor extends Author {
    name: string;
    validator: Place;
}

const places = new Map<string, Place>();

export function placeOf(kind: RecordKind, key: bigint): Place {
    const place = places.get(`${kind}/${key}`) ?? { kind, key, address: ROOT.record(kind, key).address };
    places.set(`${kind}/${key}`, place);
    return place;
}

function actor(name: string, admin?: string): Actor {
    const author = { address: testAddress(admin ?? name), verifierId: admin ? verifierId(name) : null };
    return { name, ...author, validator: placeOf('validator', validatorKey(author)) };
}

export const WALLETS = [actor('alice'), actor('bob'), actor('carol')];
/** The admin of the second is also a wallet that owns projects. */
export const STAKED = [actor('acme', 'admin'), actor('in-house', 'alice')];
export const ACTORS = [...WALLETS, ...STAKED];
/** It pays for staked verifiers' messages, and sends the forgeries. */
export const COURIER = testAddress('courier');

export const isWallet = (address: Address) =>
    address.equals(COURIER) || ACTORS.some((each) => each.address.equals(address));

export const THE_ROOT = placeOf('root', 0n);
export const PROJECT_ID = 1n;
export const PROJECTS = WALLETS.map(({ address }) => placeOf('project', projectKey(address, PROJECT_ID)));

/** Each project can add these. The second needs a second proof verifier. */
export const LISTINGS = [0, 1].map(
    (proofVerifier) => ({ kind: 'addDeployment', proofVerifier, profile: DEPLOYMENT }) satisfies Change,
);
export const DEPLOYMENTS = PROJECTS.map(({ key }) =>
    LISTINGS.map((listing) => placeOf('deployment', deploymentKey(key, listing))),
);
