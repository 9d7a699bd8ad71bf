import { toNano } from '@ton/core';
import * as wallets from '../../../src/chain/wallet/wallet';
import { send } from '../../support/chain';
import { cli } from '../../support/cli';
import { testAddress } from '../../support/keys';
import { TEST_WALLET_PHRASE } from '../../support/wallet-phrase';
import { useWorld } from '../../support/world';

const derive = wallets.walletFromEnvironment;
const derived = new Map<string, Promise<wallets.Wallet>>();

/** The wallets of the one test phrase stand for different people. */
export function walletOf(version: string): Promise<wallets.Wallet> {
    if (!derived.has(version)) {
        derived.set(version, derive('local', { WALLET_MNEMONIC: TEST_WALLET_PHRASE, WALLET_VERSION: version }));
    }
    return derived.get(version);
}

/** `useWorld` with every command, and a wallet for each version. Requests are dated by the real clock, so the chain is too. */
export function useValidationWorld() {
    const world = useWorld(Math.floor(Date.now() / 1000));
    beforeAll(() => {
        jest.spyOn(wallets, 'walletFromEnvironment').mockImplementation(() => walletOf(process.env.WALLET_VERSION));
    });
    return Object.assign(world, {
        /** Runs a command in this process, always against the proxy. */
        run: (args: string[], env: Record<string, string>) =>
            cli(args, {
                VERIFIER_NETWORK: 'local',
                VERIFIER_ENDPOINT: world.proxy.url,
                VERIFIER_REGISTRY: world.registry.toString(),
                VERIFIER_JOURNAL: world.journal,
                WALLET_MNEMONIC: TEST_WALLET_PHRASE,
                ...env,
            }),
        async fundedWallet(version: string) {
            const { address } = await walletOf(version);
            await send(world.chain, { from: testAddress('faucet'), to: address, value: toNano(1000), bounce: false });
            return address;
        },
    });
}
