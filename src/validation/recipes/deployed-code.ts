import { keccak_256 } from '@noble/hashes/sha3';
import { Address, Cell, CellType } from '@ton/core';
import { once } from 'node:events';
import { checkObject } from '../../../wrappers/common/checks';
import { InvalidInputError } from '../../../wrappers/common/errors';
import type { ChainClient } from '../../../wrappers/common/prices';
import { codeAndData } from '../../../wrappers/common/provider';
import type { DeploymentProfile } from '../../../wrappers/validation/types';
import { Refuted } from '../../compilers/child/job';
import { toHex } from '../../input/bytes';
import { parseHttpUrl } from '../../input/host';
import type { Network } from '../../input/network';
import { printable } from '../../input/printable';

/** Whom to ask about each chain, by its CAIP-2 id: the URL of a JSON-RPC endpoint for EVM, and a client for TON. */
export type Chains = Record<string, string | ChainClient>;

/** By their global ids. The local network has none of its own. */
export const TON_CHAINS: Record<Network, string> = { mainnet: 'tvm:-239', testnet: 'tvm:-3', local: 'tvm:local' };

// A node that is behind says the same as one that is right, so this refutes nothing.
const NO_CODE = 'the node knows of no code at the address; it may be behind';

export function checkChains(chains: Chains): Chains {
    checkObject('chains', chains);
    for (const [chain, node] of Object.entries(chains)) {
        if (chain.startsWith('eip155:')) {
            parseHttpUrl(`chains.${chain}`, node as string);
        } else if (typeof (node as ChainClient | undefined)?.provider !== 'function') {
            throw new InvalidInputError(`chains.${chain}`, 'must be a TON client, unless the chain is eip155:<id>');
        }
    }
    return chains;
}

/** The runtime code at the address, in hex. Its code hash is its Keccak-256, as EXTCODEHASH gives it. */
export async function readEvmCode(profile: DeploymentProfile, chains: Chains, signal: AbortSignal): Promise<string> {
    const { chain, address } = profile;
    const id = /^eip155:(\d+)$/.exec(chain)?.[1];
    if (id === undefined || !/^0x[0-9a-f]{40}$/i.test(address)) {
        throw new Error('this recipe needs a chain such as eip155:1, and an address of 0x and 40 hex digits');
    }
    const endpoint = chains[chain];
    if (typeof endpoint !== 'string') {
        throw new Error(`no JSON-RPC endpoint was given for ${chain}`);
    }
    const servedId = BigInt(`0x0${await callEvm(endpoint, 'eth_chainId', [], signal)}`);
    if (servedId !== BigInt(id)) {
        throw new Error(`the endpoint serves eip155:${servedId}, and the deployment is on ${chain}`);
    }
    const code = await callEvm(endpoint, 'eth_getCode', [address, 'latest'], signal);
    if (code.length % 2 !== 0) {
        throw new Error('the endpoint answered eth_getCode with half a byte');
    }
    if (code === '') {
        throw new Error(NO_CODE);
    }
    requireCodeHash(profile, toHex(keccak_256(Buffer.from(code, 'hex'))));
    return code;
}

/** The hash of the code that runs at the address, in hex. For a library cell, that is the hash that it holds. */
export async function readTonCodeHash(
    profile: DeploymentProfile,
    chains: Chains,
    signal: AbortSignal,
): Promise<string> {
    // Both names of the namespace are in use.
    const chain = profile.chain.replace(/^ton:/, 'tvm:');
    const client = chain.startsWith('tvm:') ? chains[chain] : undefined;
    if (typeof client !== 'object') {
        throw new Error(`this recipe needs a TON node, and none was given for ${printable(profile.chain)}`);
    }
    const stopped = once(signal, 'abort').then(() => Promise.reject(signal.reason as Error));
    const account = await Promise.race([client.provider(parseTonAddress(profile.address)).getState(), stopped]);
    const code = codeAndData(account)?.code;
    if (!code || code.equals(Cell.EMPTY)) {
        throw new Error(NO_CODE);
    }
    const ownHash = toHex(code.hash());
    const runs = code.type === CellType.Library ? toHex(code.beginParse(true).skip(8).loadBuffer(32)) : ownHash;
    requireCodeHash(profile, ownHash, runs);
    return runs;
}

function parseTonAddress(text: string): Address {
    try {
        return Address.parse(text);
    } catch {
        throw new Error("the record's address is not one on TON");
    }
}

function requireCodeHash({ codeHash }: DeploymentProfile, found: string, ...alsoRight: string[]): void {
    if (![found, ...alsoRight].includes(toHex(codeHash))) {
        throw new Refuted(`the code at the address has the hash ${found}, and the record says ${toHex(codeHash)}`);
    }
}

/** The hex digits of the result. The URL may hold a key, so no error repeats it, or the endpoint's own words. */
async function callEvm(endpoint: string, method: string, params: string[], signal: AbortSignal): Promise<string> {
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
    const headers = { 'content-type': 'application/json' };
    const response = await fetch(endpoint, { method: 'POST', headers, body, signal, redirect: 'manual' }).catch(
        ({ cause }: Error) => {
            const { code = 'no answer' } = Object(cause) as { code?: string };
            throw new Error(`the endpoint could not be reached (${code})`);
        },
    );
    const { result } = Object(await response.json().catch(() => null)) as { result?: unknown };
    if (!response.ok || typeof result !== 'string' || !/^0x[0-9a-f]*$/i.test(result)) {
        throw new Error(`the endpoint gave no result for ${method} (HTTP ${response.status})`);
    }
    return result.slice(2).toLowerCase();
}
