// What an explorer runs in its page.
import { Address } from '@ton/core';
import { TonClient } from '@ton/ton';
import { SourcesReader } from 'ton-verifier-registry/sources';

export async function run({ registry, account, gateways }) {
    const client = new TonClient({ endpoint: `${location.origin}/jsonRPC` });
    const reader = new SourcesReader(client, Address.parse(registry), { gateways });
    const [voucher] = (await reader.findAll(Address.parse(account))).vouchers;
    const record = await reader.find(new Uint8Array(voucher.codeHash), 'acme');
    return { name: voucher.name, files: await reader.getFiles(await reader.getManifest(record)) };
}
