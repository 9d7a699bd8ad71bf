import { fromNano } from '@ton/core';
import { parsePort } from '../../input/host';
import { startLocalnet } from '../../localnet';
import { walletFromEnvironment } from '../../operations/wallet';
import { fieldLines, type Output } from '../output';
import { stopSignal } from '../signals';

interface Options {
    port: string;
    host: string;
    state?: string;
}

export async function localnet(output: Output, { host, state, ...options }: Options): Promise<void> {
    const port = parsePort('--port', options.port, 0);
    const wallet = await walletFromEnvironment('local');
    // Blueprint gives a v5r1 wallet another address unless it is told that the network is a testnet.
    const fund = [wallet, await walletFromEnvironment('mainnet')].flatMap((each) => (each ? [each.address] : []));
    output.note(...(wallet?.warnings ?? []));

    const stopped = stopSignal();
    const network = await startLocalnet({ port, host, stateFile: state, fund });
    const { url, blockchain } = network;
    const funded = wallet && {
        address: wallet.address.toString({ testOnly: true, bounceable: false }),
        balance: (await blockchain.getContract(wallet.address)).balance,
    };
    output.result(
        { url, stateFile: state ?? null, wallet: funded },
        fieldLines({
            Listening: url,
            State: state ?? 'in memory; --state keeps it',
            Wallet: funded ? `${funded.address}, ${fromNano(funded.balance)} TON` : 'none; WALLET_MNEMONIC is not set',
        }),
    );
    await stopped;
    await network.close();
}
