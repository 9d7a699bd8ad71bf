import { fromNano } from '@ton/core';
import { walletFromEnvironment } from '../../chain/wallet/wallet';
import { formatWalletAddress } from '../../input/address';
import { parsePort } from '../../input/host';
import { fieldLines, type Output } from '../../terminal/output';
import { stopSignal } from '../../terminal/signals';
import { startLocalnet } from '..';
import { readConfigFile } from '../config-file';

interface Options {
    port: string;
    host: string;
    state?: string;
    config?: string;
    origin?: string[];
}

export async function localnet(
    output: Output,
    { host, state, config: configFile, ...options }: Options,
): Promise<void> {
    const port = parsePort('--port', options.port, 0);
    const config = configFile === undefined ? undefined : readConfigFile(configFile);
    const wallet = await walletFromEnvironment('local');
    // Blueprint gives a v5r1 wallet another address unless it is told that the network is a testnet.
    const fund = [wallet, await walletFromEnvironment('mainnet')].flatMap((each) => (each ? [each.address] : []));
    output.note(...(wallet?.warnings ?? []));

    const stopped = stopSignal();
    const network = await startLocalnet({ port, host, stateFile: state, config, fund, origins: options.origin });
    const { url, blockchain } = network;
    const funded = wallet && {
        address: formatWalletAddress(wallet.address, 'local'),
        balance: (await blockchain.getContract(wallet.address)).balance,
    };
    output.result(
        { url, stateFile: state ?? null, configFile: configFile ?? null, wallet: funded },
        fieldLines({
            Listening: url,
            State: state ?? 'in memory; --state keeps it',
            Config: configFile ?? "like mainnet's; --config serves another",
            Wallet: funded ? `${funded.address}, ${fromNano(funded.balance)} TON` : 'none; WALLET_MNEMONIC is not set',
        }),
    );
    await stopped;
    await network.close();
}
