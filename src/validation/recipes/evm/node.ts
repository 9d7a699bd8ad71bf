// The code that runs when an address of an EVM chain is called.
import { keccak_256 } from '@noble/hashes/sha3';
import type { DeploymentProfile } from '../../../../wrappers/validation/types';
import { Refuted } from '../../../compilers/child/job';
import { toHex } from '../../../input/bytes';
import { comparableChain } from '../../model/foreign-address';
import type { Site } from '../child/machine';
import { type Chains, NO_CODE, requireCodeHash } from '../deployed-code';
import { askNode, inChild, recipeJob, type Run } from '../run';
import { delegates, DELEGATION } from './bytecode';
import { ask, askHex } from './rpc';

export interface EvmContract extends Site {
    /** In hex: the implementation's, if the address passes its calls on. */
    code: string;
    /** `clone` is fixed for good, and does nothing of its own. */
    route: 'direct' | 'clone' | 'proxy';
}

/** EIP-1167, ERC-7511, and Solady's two. Nothing jumps to what may follow them. */
const CLONES = [
    /^363d3d373d3d3d363d73(.{40})5af43d82803e903d91602b57fd5bf3/,
    /^365f5f375f5f365f73(.{40})5af43d5f5f3e5f3d91602a57fd5bf3/,
    /^3d3d3d3d363d3d37363d73(.{40})5af43d3d93803e602a57fd5bf3/,
    /^5f5f365f5f37365f73(.{40})5af43d5f5f3e6029573d5ffd5b3d5ff3/,
];
const MAX_HOPS = 4;
/** A listing may give only the day of its deployment. */
const DEPLOYMENT_MARGIN_SECONDS = 2 * 86_400;

/** As EXTCODEHASH gives it. */
export function codeHashOf(code: string): string {
    return toHex(keccak_256(Buffer.from(code, 'hex')));
}

/** `selector` is that of the function that callers use, if the recipe names it. */
export async function readEvmContract(
    run: Run,
    profile: Pick<DeploymentProfile, 'chain' | 'address' | 'deployedAt'>,
    selector?: string,
): Promise<EvmContract> {
    const endpoint = await askNode(run, (signal) => endpointFor(profile, run.chains, signal));
    const address = profile.address.toLowerCase();
    const contract: EvmContract = { endpoint, address, implementation: address, codes: {}, code: '', route: 'direct' };
    async function goTo(next: string): Promise<void> {
        contract.implementation = next;
        contract.code = contract.codes[next] = await codeAt(run, endpoint, next);
        if (contract.code === '') {
            throw (await hasPassed(run, endpoint, profile.deployedAt))
                ? new Refuted(`there is no code at ${next}`)
                : new Error(NO_CODE);
        }
    }

    async function followFixedHops(): Promise<void> {
        for (let hops = 0; hops < MAX_HOPS; hops++) {
            const clone = CLONES.map((form) => form.exec(contract.code)?.[1]).find(Boolean);
            const next = clone ?? DELEGATION.exec(contract.code)?.[1];
            if (next === undefined) {
                return;
            }
            contract.route = clone && contract.route !== 'proxy' ? 'clone' : 'proxy';
            await goTo(`0x${next}`);
        }
    }

    await goTo(address);
    await followFixedHops();
    if (delegates(contract.code)) {
        // Proxies keep their implementation in many places, so the code is run to see where it goes.
        const found = await inChild<string[]>(run, recipeJob('delegate'), { site: contract, selector });
        for (const next of found.filter((each) => !(each in contract.codes)).slice(0, MAX_HOPS)) {
            contract.route = 'proxy';
            await goTo(next);
        }
        await followFixedHops();
    }
    return contract;
}

/** The hash of any code on the way to the implementation is an honest one. */
export function requireListedCode(profile: DeploymentProfile, { codes, route, code }: EvmContract): void {
    const [own = '', ...others] = Object.values(codes).map(codeHashOf);
    if (route === 'direct' && delegates(code) && own !== toHex(profile.codeHash)) {
        throw new Error(
            "the record's code hash is not that of the code at the address, which may be a proxy; list the address's own hash",
        );
    }
    requireCodeHash(profile, own, ...others);
}

export async function codeAt(run: Run, endpoint: string, address: string): Promise<string> {
    const code = await askNode(run, (signal) => askHex(endpoint, 'eth_getCode', [address, 'latest'], signal));
    if (code.length % 2 !== 0) {
        throw new Error('the endpoint answered eth_getCode with half a byte');
    }
    return code;
}

export async function servedChain(endpoint: string, signal?: AbortSignal): Promise<string> {
    return `eip155:${BigInt(`0x0${await askHex(endpoint, 'eth_chainId', [], signal)}`)}`;
}

/** A node that is behind knows of no code either, unless its last block is new, and well after the deployment. */
async function hasPassed(run: Run, endpoint: string, deployedAt: number): Promise<boolean> {
    const block = await askNode(run, (signal) =>
        ask(endpoint, 'eth_getBlockByNumber', ['latest', false], signal),
    ).catch(() => null);
    const time = Number((Object(block) as { timestamp?: string }).timestamp);
    return time > Math.max(deployedAt + DEPLOYMENT_MARGIN_SECONDS, Date.now() / 1000 - 600);
}

async function endpointFor(
    profile: { chain: string; address: string },
    chains: Chains,
    signal: AbortSignal,
): Promise<string> {
    const chain = comparableChain(profile.chain);
    if (!/^eip155:\d+$/.test(chain) || !/^0x[0-9a-f]{40}$/i.test(profile.address)) {
        throw new Error('this recipe needs a chain such as eip155:1, and an address of 0x and 40 hex digits');
    }
    const endpoint = chains[chain];
    if (typeof endpoint !== 'string') {
        throw new Error(`no JSON-RPC endpoint was given for ${chain}`);
    }
    const served = await servedChain(endpoint, signal);
    if (served !== chain) {
        throw new Error(`the endpoint serves ${served}, and the deployment is on ${chain}`);
    }
    return endpoint;
}
