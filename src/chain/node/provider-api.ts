import { type Address, type ContractProvider, loadMessage, type StateInit } from '@ton/core';
import { unixTime } from '../../../wrappers/common/time';
import type { NodeApi } from './api';

/** A client of any other kind, through the providers that every client has. They do not tell the chain's time. */
export function providerApi(client: {
    provider(address: Address, init?: StateInit | null): ContractProvider;
}): NodeApi {
    return {
        account: async (address) => ({ ...(await client.provider(address).getState()), blockTime: unixTime() }),
        // A provider throws if the getter fails.
        runGetter: async (address, name, args) => ({
            ...(await client.provider(address).get(name, args)),
            exitCode: 0,
        }),
        transactions: (address, { from, limit }) =>
            client.provider(address).getTransactions(address, from.lt, from.hash, limit),
        async send(message) {
            const { info, init, body } = loadMessage(message.beginParse());
            await client.provider(info.dest as Address, init).external(body);
        },
    };
}
