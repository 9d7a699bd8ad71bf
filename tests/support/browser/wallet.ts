// A TON Connect wallet in a page. It follows bridge.md ("JS bridge") and requests-responses.md of ton-blockchain/ton-connect.
import { Address, Cell } from '@ton/core';
import type { Page } from 'playwright-core';
import { walletPayer } from '../../../src/chain/wallet/payer';
import { messageCell, stateInitCell, toBase64 } from '../../../wrappers/common/cells';

const [BAD_REQUEST, DECLINED, NOT_SUPPORTED] = [1, 300, 400];

/** The person at `user` sees each sound request, and approves it or not. */
export async function injectWallet(page: Page, { wallet, publicKey, client, network }, user: (request) => boolean) {
    async function answer({ method, params: [text] }) {
        const refusal = (code: number, message: string) => ({ error: { code, message } });
        if (method !== 'sendTransaction') {
            return refusal(NOT_SUPPORTED, 'Method not supported');
        }
        const request = JSON.parse(text);
        const [message, ...others] = request.messages;
        const now = Math.floor(Date.now() / 1000);
        const fault =
            ((request.network ?? network) !== network && 'Wrong network') ||
            (request.from && !Address.parse(request.from).equals(wallet.address) && 'Wrong sender') ||
            (request.valid_until < now && 'Expired') ||
            (others.length > 0 && 'Too many messages') ||
            (!Address.isFriendly(message.address) && 'The address must be friendly');
        if (fault || !user(request)) {
            return fault ? refusal(BAD_REQUEST, fault) : refusal(DECLINED, 'User declined the transaction');
        }
        const { address: to, isBounceable: bounce } = Address.parseFriendly(message.address);
        const transfer = { to, bounce, value: BigInt(message.amount), body: Cell.fromBase64(message.payload) };
        const signed = walletPayer(wallet).sign(await client.account(wallet.address), transfer, request.valid_until);
        // A wallet answers once it has signed, and the message lands later.
        setTimeout(() => client.send(signed), 500);
        return { result: toBase64(messageCell(signed)) };
    }

    await page.exposeFunction('askWallet', async (request) => ({ ...(await answer(request)), id: request.id }));
    const account = {
        name: 'ton_addr',
        address: wallet.address.toRawString(),
        network,
        publicKey: publicKey.toString('hex'),
        walletStateInit: toBase64(stateInitCell(wallet.init)),
    };
    await page.addInitScript((item) => {
        const features = ['SendTransaction', { name: 'SendTransaction', maxMessages: 1 }];
        const device = { platform: 'browser', appName: 'test', appVersion: '1', maxProtocolVersion: 2, features };
        const tonconnect = {
            deviceInfo: device,
            protocolVersion: 2,
            isWalletBrowser: false,
            connect: () => Promise.resolve({ event: 'connect', id: 1, payload: { items: [item], device } }),
            restoreConnection: () =>
                Promise.resolve({ event: 'connect_error', id: 1, payload: { code: 100, message: 'Unknown app' } }),
            send: (request) => globalThis.askWallet(request),
            listen: () => () => {},
        };
        globalThis.tonkeeper = { tonconnect };
    }, account);
}
