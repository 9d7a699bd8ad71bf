import type { Address, Cell } from '@ton/core';
import type { Blockchain } from '@ton/sandbox';
import { checkAddress } from '../../wrappers/common/checks';
import { InvalidInputError, VerifierRegistryError } from '../../wrappers/common/errors';
import { DEFAULT_PORT, RPC_PATH } from '../chain/node/local-endpoint';
import { checkPort } from '../input/host';
import { checkConfig, publishConfig } from './config';
import { DEFAULT_GRANT, grant } from './faucet';
import { LiveBlockchain } from './live-blockchain';
import { LocalNode } from './node';
import { serve } from './server';
import { openStateFile } from './state/state-file';

/**
 * Where a local network listens, and what it starts from.
 *
 * @example const options: LocalnetOptions = { port: 0, fund: [wallet.address] };
 */
export interface LocalnetOptions {
    /** 8081 if left out; 0 takes any free port. */
    port?: number;
    /** Loopback if left out. */
    host?: string;
    /** The pages that may call it, such as `http://127.0.0.1:5173`. Any other page is refused. */
    origins?: string[];
    /** Keeps the chain between runs. It is created if it does not exist. */
    stateFile?: string;
    /** Each gets 100,000 TON, unless it has had a transaction. */
    fund?: Address[];
    /** A network's configuration dictionary, to serve and take prices from. One like mainnet's if left out. */
    config?: Cell;
    /** A chain to serve in place of a new one, with its own configuration and clock, and without a state file. */
    blockchain?: Blockchain;
}

/**
 * A running local network.
 *
 * @example await localnet.faucet(wallet.address, toNano(500));
 */
export interface Localnet {
    /** The endpoint for a toncenter v2 client. It ends in `/jsonRPC`. */
    url: string;
    /** What is done to it directly shows in the API, and is saved at the next request or on closing. */
    blockchain: Blockchain;
    /** Sends `amount` new nanotons, and gives the balance after that. */
    faucet(address: Address, amount: bigint): Promise<bigint>;
    /** Stops the server, and saves and unlocks the state file. Calling it again does nothing. */
    close(): Promise<void>;
}

/**
 * Serves an emulated chain through toncenter's API v2.
 *
 * @example
 * const localnet = await startLocalnet({ port: 0, fund: [wallet.address] });
 * const client = new TonClient({ endpoint: localnet.url });
 */
export async function startLocalnet(options: LocalnetOptions = {}): Promise<Localnet> {
    const { port = DEFAULT_PORT, host, stateFile, config } = options;
    checkPort('port', port, 0);
    const fund = (options.fund ?? []).map((address) => checkAddress('fund', address));
    for (const name of ['stateFile', 'config'] as const) {
        if (options[name] !== undefined && options.blockchain) {
            throw new InvalidInputError(name, 'cannot be used with a given blockchain');
        }
    }
    if (config !== undefined) {
        // Checked first, so that a refusal leaves no new state file behind.
        checkConfig(config);
    }

    const state = stateFile === undefined ? undefined : await openStateFile(stateFile, config);
    try {
        const blockchain = options.blockchain ?? state?.blockchain ?? (await LiveBlockchain.start(undefined, config));
        const node = new LocalNode(blockchain, state);
        await node.inTurn(() => prepare(node, fund));
        const server = await serve(node, { port, host, origins: options.origins });

        let closing: Promise<void> | undefined;
        return {
            url: server.url + RPC_PATH,
            blockchain,
            async faucet(address, amount) {
                if (closing) {
                    throw new VerifierRegistryError('The local network is closed');
                }
                return node.inTurn(() => grant(node, address, amount));
            },
            // A last, empty turn waits for those before it and saves what was done directly.
            close: () =>
                (closing ??= server
                    .close()
                    .then(() => node.inTurn(() => undefined))
                    .finally(() => state?.close())),
        };
    } catch (error) {
        state?.close();
        throw error;
    }
}

async function prepare(node: LocalNode, fund: Address[]): Promise<void> {
    await publishConfig(node.blockchain, node.config);
    for (const address of fund) {
        if ((await node.blockchain.getContract(address)).lastTransactionLt === 0n) {
            await grant(node, address, DEFAULT_GRANT);
        }
    }
}
