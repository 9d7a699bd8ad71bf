import { Address, beginCell, external, internal, SendMode, toNano } from '@ton/core';
import { keyPairFromSeed } from '@ton/crypto';
import { TonClient, WalletContractV4 } from '@ton/ton';
import { Localnet, LocalnetOptions, startLocalnet } from '../../src/testing';
import { messageCell } from '../../wrappers/common/cells';
import { sha256 } from '../support/keys';

// TonClient would otherwise take even loopback requests to a proxy that the environment names.
process.env.no_proxy = '127.0.0.1';

export const clientOf = ({ url }: { url: string }) => new TonClient({ endpoint: url });

export async function call({ url }: { url: string }, method: string, params = {}) {
    const response = await fetch(url, { method: 'POST', body: JSON.stringify({ id: 7, method, params }) });
    return { status: response.status, ...((await response.json()) as { result; error?: string }) };
}

export async function withLocalnet(options: LocalnetOptions, use: (net: Localnet) => Promise<void>) {
    const net = await startLocalnet({ port: 0, ...options });
    await use(net).finally(() => net.close());
}

/** A cell of TVM instructions, given in hex. */
export const codeOf = (hex: string) => beginCell().storeBuffer(Buffer.from(hex, 'hex')).endCell();

/** A real wallet contract, and its signed payments of 1 TON. */
export function testWallet(label: string) {
    const { publicKey, secretKey } = keyPairFromSeed(sha256(label));
    const contract = WalletContractV4.create({ workchain: 0, publicKey });
    function payment(seqno: number, to: Address, timeout?: number) {
        const messages = [internal({ to, value: toNano(1), bounce: false, body: 'thanks' })];
        const sendMode = SendMode.PAY_GAS_SEPARATELY;
        const body = contract.createTransfer({ seqno, secretKey, messages, sendMode, timeout });
        const message = external({ to: contract.address, init: seqno === 0 ? contract.init : null, body });
        return { body, boc: messageCell(message).toBoc().toString('base64') };
    }
    return { contract, address: contract.address, payment };
}
