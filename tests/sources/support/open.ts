// An open service beside the stage's own. They share a store, so the backends find its files.
import { Address, comment, toNano } from '@ton/core';
import { History } from '../../../src/chain/node/history';
import { fromGateways } from '../../../src/sources/reader/gateways';
import { startSourcesServer } from '../../../src/sources/site/server';

export const PRICE = toNano('0.1');

export function startOpen({ session, publisher }, open = {}, service = {}) {
    const paying = { ...session, ...service['session'] };
    return startSourcesServer({
        port: 0,
        ...publisher,
        ...paying,
        gateways: fromGateways('gateways', []),
        log() {},
        service: {
            collect: publisher.collect,
            open: { price: PRICE, spaceBytes: 1 << 26, trustedProxies: ['127.0.0.1'], ...open },
            ...service,
            session: paying,
        },
    });
}

/** A stranger's transfer. It gives the hash of the receiver's transaction. */
export async function pay({ localnet, session }, to: Address, text: string, value = PRICE, bounce = true) {
    const stranger = await localnet.blockchain.treasury('stranger');
    await stranger.send({ to, value, bounce, body: comment(text) });
    const { last } = await session.client.account(to);
    return (await new History(session.client).one(to, last)).hash().toString('hex');
}

let visitors = 0;
/** Each request comes from another address, unless a test is about one visitor. */
export const from = (address = `10.0.${++visitors >> 8}.${visitors & 255}`) => ({ 'x-forwarded-for': address });
