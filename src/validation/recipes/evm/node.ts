// The code at an address of an EVM chain, behind a proxy if it is one.
import { keccak_256 } from '@noble/hashes/sha3';
import type { DeploymentProfile } from '../../../../wrappers/validation/types';
import { toHex } from '../../../input/bytes';
import { comparableChain } from '../../model/foreign-address';
import { type Chains, NO_CODE, requireCodeHash } from '../deployed-code';
import { delegates } from './bytecode';

/** Code is in hex. */
export interface EvmContract {
    code: string;
    /** Set if the address is a proxy. `code` is then its implementation's. */
    proxy?: { implementation: string; isFixed: boolean };
    /** The record's hash is that of a proxy that can be upgraded, so it stays the same when `code` changes. */
    outlivesCode: boolean;
    codeAt(address: string, signal: AbortSignal): Promise<string>;
}

/** EIP-1167's clone, in which the implementation's address is fixed. */
const CLONE = /^363d3d373d3d3d363d73([0-9a-f]{40})5af43d82803e903d91602b57fd5bf3/;
/** Where EIP-1967 keeps the implementation's address. */
const IMPLEMENTATION_SLOT = '360894a13ba1a3210667c828492db98dca3e2076cc3735a920a3ca505d382bbc';

/** A code hash is the Keccak-256 of runtime code, as EXTCODEHASH gives it. For a proxy, its implementation's will do too. */
export async function readEvmContract(
    profile: DeploymentProfile,
    chains: Chains,
    signal: AbortSignal,
): Promise<EvmContract> {
    const { address } = profile;
    const endpoint = await endpointFor(profile, chains, signal);
    const codeAt = (at: string, until: AbortSignal) => readCode(endpoint, at, until);
    const hashOf = (code: string) => toHex(keccak_256(Buffer.from(code, 'hex')));
    const own = await codeAt(address, signal);
    const clone = CLONE.exec(own)?.[1];
    const mayBeProxy = clone === undefined && delegates(own);
    const stored =
        mayBeProxy &&
        own.includes(IMPLEMENTATION_SLOT) &&
        (await callEvm(endpoint, 'eth_getStorageAt', [address, `0x${IMPLEMENTATION_SLOT}`, 'latest'], signal));
    const target = clone ?? (stored && /[^0]/.test(stored) ? stored.padStart(40, '0').slice(-40) : undefined);
    const code = target === undefined ? own : await codeAt(`0x${target}`, signal);
    if (mayBeProxy && ![own, code].map(hashOf).includes(toHex(profile.codeHash))) {
        throw new Error(
            "the record's code hash is not that of the code at the address, which may be a proxy that was upgraded; list the implementation's own address",
        );
    }
    requireCodeHash(profile, hashOf(own), hashOf(code));
    return {
        code,
        codeAt,
        outlivesCode: target !== undefined && clone === undefined && hashOf(code) !== toHex(profile.codeHash),
        ...(target !== undefined && { proxy: { implementation: `0x${target}`, isFixed: clone !== undefined } }),
    };
}

async function endpointFor(
    { address, ...profile }: DeploymentProfile,
    chains: Chains,
    signal: AbortSignal,
): Promise<string> {
    const chain = comparableChain(profile.chain);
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
    return endpoint;
}

async function readCode(endpoint: string, address: string, signal: AbortSignal): Promise<string> {
    const code = await callEvm(endpoint, 'eth_getCode', [address, 'latest'], signal);
    if (code.length % 2 !== 0) {
        throw new Error('the endpoint answered eth_getCode with half a byte');
    }
    if (code === '') {
        throw new Error(NO_CODE);
    }
    return code;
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
