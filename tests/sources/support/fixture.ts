// A verifier registry with the verifier "acme", and a sources registry on it, from this run's builds.
import { Address, beginCell, Cell, contractAddress, toNano } from '@ton/core';
import { verifierId } from '../../../src';
import { buildPublication, SourceItem, SourcesRegistry } from '../../../src/sources';
import { send } from '../../support/chain';
import { contractCode } from '../../support/code';
import { sha256 } from '../../support/keys';
import { PriceList } from '../../support/prices';
import { deployRegistry, STRANGER } from '../../support/registry';

export const CODE_HASH = sha256('some code');
export const URL = 'ipfs://QmT78zSuBmuS4z925WZfrqQ1qHaJ56DQaTfyMUF7F8ff5o';
export const QUERY_ID = 0x0102030405060708n;

export const payloadOf = (fields = {}) =>
    buildPublication({ queryId: QUERY_ID, verifierId: verifierId('acme'), codeHash: CODE_HASH, url: URL, ...fields });

export async function deploySources({ prices = 'emulator' as PriceList, reserve = toNano(2) } = {}) {
    const base = await deployRegistry({ prices });
    const { chain } = base;
    const { keys } = await base.register('acme');
    const code = { registry: contractCode('SourcesRegistry'), item: contractCode('SourceItem') };
    const sources = chain.openContract(SourcesRegistry.createFromConfig({ verifierRegistry: base.address }, code));
    await send(chain, { from: STRANGER, to: sources.address, value: reserve, init: sources.init });

    const itemInit = (name = 'acme', codeHash = CODE_HASH) => ({
        code: code.item,
        data: beginCell()
            .storeUint(verifierId(name), 256)
            .storeBuffer(codeHash)
            .storeAddress(sources.address)
            .endCell(),
    });
    const describe = (fields = {}) =>
        base.describe('acme', { target: sources.address, payload: payloadOf(), ...fields });

    return {
        ...base,
        keys,
        sources,
        itemInit,
        describe,
        item: chain.openContract(new SourceItem(contractAddress(0, itemInit()))),
        /** Through the verifier registry. */
        publish: (fields = {}, value = toNano(5)) => base.forward(describe(fields), keys, { value }),
        /** As the verifier registry would send it, with exactly this value. */
        deliver: (body: Cell, value: bigint, from: Address = base.address) =>
            send(chain, { from, to: sources.address, body, value }),
    };
}

export type SourcesFixture = Awaited<ReturnType<typeof deploySources>>;
