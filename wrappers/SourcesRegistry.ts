import {
    type Address,
    beginCell,
    Cell,
    type Contract,
    contractAddress,
    type ContractProvider,
    type Sender,
    type StateInit,
} from '@ton/core';
import { bytesToBigInt, loadStdAddress, parseCell } from './common/cells';
import { checkAddress, checkBytes, checkObject, checkUint } from './common/checks';
import { codeAndData, notDeployed, runGetter, sendBounceable } from './common/provider';
import { sourceItemCode } from './compiled/SourceItem';
import { sourcesRegistryCode } from './compiled/SourcesRegistry';
import { verifierId } from './registry/settings';

/** All that decides a sources registry's address. */
export interface SourcesRegistryConfig {
    /** The only contract whose messages it takes. */
    verifierRegistry: Address;
    /** Gives another address for the same verifier registry. 0 if left out. */
    salt?: bigint;
}

export interface SourcesCode {
    registry: Cell;
    item: Cell;
}

/**
 * The TEP-91 sources registry. `getItemAddress` and `getVerifierRegistry` work with the live ones too.
 *
 * @example const sources = client.open(SourcesRegistry.createFromConfig({ verifierRegistry }));
 */
export class SourcesRegistry implements Contract {
    private constructor(
        readonly address: Address,
        readonly init?: StateInit,
    ) {}

    /** A registry that is already deployed. */
    static createFromAddress(address: Address): SourcesRegistry {
        return new SourcesRegistry(checkAddress('address', address));
    }

    /** The registry for a verifier registry and a salt, whether or not it is deployed yet. */
    static createFromConfig(config: SourcesRegistryConfig, code = releasedCode()): SourcesRegistry {
        checkObject('config', config);
        const data = beginCell()
            .storeAddress(checkAddress('verifierRegistry', config.verifierRegistry))
            .storeUint(checkUint('salt', config.salt ?? 0, 64), 64)
            .storeRef(code.item)
            .endCell();
        const init = { code: code.registry, data };
        return new SourcesRegistry(contractAddress(0, init), init);
    }

    /** Deploys it. `value` is its rent, which each publication tops up to 20 years. */
    async sendDeploy(provider: ContractProvider, via: Sender, value: bigint): Promise<void> {
        await sendBounceable(provider, via, value, Cell.EMPTY);
    }

    /** Where a verifier, given by its name or id, has its item for a code hash, whether or not that exists. */
    async getItemAddress(
        provider: ContractProvider,
        verifier: string | bigint,
        codeHash: Uint8Array,
    ): Promise<Address> {
        const numbers = [verifierId(verifier), bytesToBigInt(checkBytes('codeHash', codeHash, 32))];
        const args = numbers.map((value) => ({ type: 'int', value }) as const);
        return (await runGetter(provider, this.address, 'get_source_item_address', args)).readAddress();
    }

    /** The verifier registry whose messages it takes. */
    async getVerifierRegistry(provider: ContractProvider): Promise<Address> {
        return (await runGetter(provider, this.address, 'get_verifier_registry_address')).readAddress();
    }

    /** The nanotons that must reach it with a publication that `payer` sends. What is not used goes back. */
    async getPublishPrice(provider: ContractProvider, payer: Address): Promise<bigint> {
        const value = BigInt(checkAddress('payer', payer).workChain);
        return (await runGetter(provider, this.address, 'get_publish_price', [{ type: 'int', value }])).readBigNumber();
    }

    /** `null` unless the address is that of this release's registry and item, which then run there for good. */
    async getConfig(provider: ContractProvider): Promise<Required<SourcesRegistryConfig> | null> {
        const account = await provider.getState();
        const state = codeAndData(account);
        if (!state) {
            throw notDeployed(this.address, account.state.type);
        }
        if (!state.code.equals(sourcesRegistryCode())) {
            return null;
        }
        const config = parseCell('sources registry', state.data, (slice) => {
            slice.loadRef();
            return { verifierRegistry: loadStdAddress(slice), salt: slice.loadUintBig(64) };
        });
        // Other code could have filled items, and then replaced itself with ours.
        return SourcesRegistry.createFromConfig(config).address.equals(this.address) ? config : null;
    }
}

/** As `getItemAddress`, with no request, for a registry that `getConfig` has shown to be this release's. */
export function releasedItemAddress(registry: Address, verifier: bigint, codeHash: Buffer): Address {
    const data = beginCell().storeUint(verifier, 256).storeBuffer(codeHash).storeAddress(registry).endCell();
    return contractAddress(0, { code: sourceItemCode(), data });
}

function releasedCode(): SourcesCode {
    return { registry: sourcesRegistryCode(), item: sourceItemCode() };
}
