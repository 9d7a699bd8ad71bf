import { Address, Cell } from '@ton/core';
import { once } from 'node:events';
import { checkObject } from '../../../wrappers/common/checks';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { runningCodeHash } from '../../../wrappers/common/library-cell';
import type { ChainClient } from '../../../wrappers/common/prices';
import { codeAndData } from '../../../wrappers/common/provider';
import type { DeploymentProfile } from '../../../wrappers/validation/types';
import { requireNetwork } from '../../chain/node/identity';
import { Refuted } from '../../compilers/child/job';
import { toHex } from '../../input/bytes';
import { type Network, NETWORKS } from '../../input/network';
import { printable } from '../../input/printable';
import { comparableChain } from '../model/foreign-address';
import { parseEndpoint } from './evm/rpc';

/** Whom to ask about each chain, by its CAIP-2 id: the URL of a JSON-RPC endpoint for EVM, and a client for TON. */
export type Chains = Record<string, string | ChainClient>;

/** By their global ids. A private network is `local`, whatever its id. */
export const TON_CHAINS: Record<Network, string> = { mainnet: 'tvm:-239', testnet: 'tvm:-3', local: 'tvm:local' };

// A node that is behind says the same as one that is right, so this refutes nothing.
export const NO_CODE = 'the node knows of no code at the address; it may be behind';

export function checkChains(chains: Chains): Chains {
    checkObject('chains', chains);
    for (const [chain, node] of Object.entries(chains)) {
        if (chain.startsWith('eip155:')) {
            parseEndpoint(`chains.${chain}`, node as string);
        } else if (typeof (node as ChainClient | undefined)?.provider !== 'function') {
            throw new InvalidInputError(`chains.${chain}`, 'must be a TON client, unless the chain is eip155:<id>');
        }
    }
    return chains;
}

/** `runs` is the hash of the code that runs at the address, in hex. For a library cell, that is the hash that it holds. */
export async function readTonAccount(
    profile: { chain: string; address: string },
    chains: Chains,
    signal: AbortSignal,
): Promise<{ ownHash: string; runs: string; data: Cell }> {
    const chain = comparableChain(profile.chain);
    const client = chain.startsWith('tvm:') ? chains[chain] : undefined;
    if (typeof client !== 'object') {
        throw new Error(`this recipe needs a TON node, and none was given for ${printable(profile.chain)}`);
    }
    const stopped = once(signal, 'abort').then(() => Promise.reject(signal.reason as Error));
    const address = parseTonAddress(profile.address);
    // The same address can run other code on another network, which would pass for a failure.
    const network = NETWORKS.find((each) => TON_CHAINS[each] === chain) ?? 'local';
    await Promise.race([requireNetwork({ client, network }, () => undefined), stopped]);
    const account = await Promise.race([client.provider(address).getState(), stopped]);
    const { code, data = Cell.EMPTY } = codeAndData(account) ?? {};
    if (!code || code.equals(Cell.EMPTY)) {
        throw new Error(NO_CODE);
    }
    return { ownHash: toHex(code.hash()), runs: toHex(runningCodeHash(code)), data };
}

function parseTonAddress(text: string): Address {
    try {
        return Address.parse(text);
    } catch {
        throw new Error("the record's address is not one on TON");
    }
}

export function requireCodeHash({ codeHash }: DeploymentProfile, found: string, ...alsoRight: string[]): void {
    if (![found, ...alsoRight].includes(toHex(codeHash))) {
        throw new Refuted(`the code at the address has the hash ${found}, and the record says ${toHex(codeHash)}`);
    }
}
