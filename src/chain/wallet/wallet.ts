import type { Address, Cell, MessageRelaxed, SendMode, StateInit } from '@ton/core';
import { keyPairFromSeed } from '@ton/crypto';
import {
    WalletContractV2R1,
    WalletContractV2R2,
    WalletContractV3R1,
    WalletContractV3R2,
    WalletContractV4,
    WalletContractV5R1,
} from '@ton/ton';
import { randomBytes } from 'node:crypto';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { GLOBAL_IDS, type Network } from '../../input/network';
import { unusedSettings } from '../../input/no-effect';
import { walletKey } from './key';

interface Transfer {
    seqno: number;
    messages: MessageRelaxed[];
    sendMode: SendMode;
    /** The Unix time from which the wallet refuses it. */
    timeout: number;
}

/** A wallet whose key is at hand. The key is in no field, so it cannot be printed by mistake. */
export interface Wallet {
    address: Address;
    init: StateInit;
    /** Sentences for whoever set the variables. */
    warnings: string[];
    /** The signed body of an external message. */
    signTransfer(transfer: Transfer): Cell;
}

interface WalletContract extends Pick<Wallet, 'address' | 'init'> {
    createTransfer(transfer: Transfer & { secretKey: Buffer }): Cell;
}

/** Blueprint's names. It also has v1, whose messages never expire, and v4r1, which `@ton/ton` lacks. */
const BEFORE_V5 = new Map(
    Object.entries({
        v2r1: WalletContractV2R1,
        v2r2: WalletContractV2R2,
        v3r1: WalletContractV3R1,
        v3r2: WalletContractV3R2,
        v4: WalletContractV4,
        v4r2: WalletContractV4,
    }),
);
const VERSIONS = [...BEFORE_V5.keys(), 'v5r1'];
/** Blueprint knows a local network only as a testnet, and a wallet must have one address for both tools. */
const WALLET_NETWORK_IDS: Record<Network, number> = { ...GLOBAL_IDS, local: GLOBAL_IDS.testnet };

/** The wallet of Blueprint's `WALLET_*` variables, at the address that Blueprint gives it. `null` without a phrase. */
export async function walletFromEnvironment(
    network: Network,
    environment: NodeJS.ProcessEnv = process.env,
): Promise<Wallet | null> {
    if (!environment.WALLET_MNEMONIC?.trim()) {
        return null;
    }
    const { privateKey, publicKey, warnings } = await walletKey(environment);
    const secretKey = Buffer.concat([privateKey, publicKey]);
    const contract = createContract(publicKey, network, environment);
    return {
        address: contract.address,
        init: contract.init,
        warnings: [...warnings, ...unusedVariables(environment)],
        signTransfer: (transfer) => contract.createTransfer({ ...transfer, secretKey }),
    };
}

/** A wallet with a new key that is kept nowhere, for an embedded chain. */
export function throwawayWallet(): Wallet {
    const { publicKey, secretKey } = keyPairFromSeed(randomBytes(32));
    const contract: WalletContract = WalletContractV4.create({ workchain: 0, publicKey });
    const { address, init } = contract;
    return {
        address,
        init,
        warnings: [],
        signTransfer: (transfer) => contract.createTransfer({ ...transfer, secretKey }),
    };
}

function createContract(publicKey: Buffer, network: Network, environment: NodeJS.ProcessEnv): WalletContract {
    function integer(name: string, min: number, max: number): number | undefined {
        const text = environment[name]?.trim();
        const value = text ? Number(text) : undefined;
        if (value !== undefined && !(Number.isInteger(value) && value >= min && value <= max)) {
            throw new InvalidInputError(name, `must be a whole number from ${min} to ${max}`);
        }
        return value;
    }

    const version = versionOf(environment);
    if (version === 'v5r1') {
        const networkGlobalId = integer('WALLET_NETWORK_ID', -(2 ** 31), 2 ** 31 - 1) ?? WALLET_NETWORK_IDS[network];
        const subwalletNumber = integer('SUBWALLET_NUMBER', 0, 2 ** 15 - 1) ?? 0;
        const context = { workchain: 0, subwalletNumber, walletVersion: 'v5r1' } as const;
        return WalletContractV5R1.create({ publicKey, walletId: { networkGlobalId, context } });
    }
    const contract = BEFORE_V5.get(version);
    if (!contract) {
        throw new InvalidInputError(
            'WALLET_VERSION',
            `must be one of ${VERSIONS.join(', ')}; a wallet app shows it in its settings, where W5 is v5r1`,
        );
    }
    return contract.create({ workchain: 0, publicKey, walletId: integer('WALLET_ID', 0, 2 ** 32 - 1) });
}

function versionOf(environment: NodeJS.ProcessEnv): string {
    return environment.WALLET_VERSION?.trim().toLowerCase() ?? '';
}

function unusedVariables(environment: NodeJS.ProcessEnv): string[] {
    const { WALLET_ID, SUBWALLET_NUMBER, WALLET_NETWORK_ID } = environment;
    const version = versionOf(environment);
    if (version === 'v5r1') {
        return unusedSettings({ WALLET_ID }, 'a v5r1 wallet takes SUBWALLET_NUMBER instead');
    }
    return [
        ...unusedSettings({ SUBWALLET_NUMBER, WALLET_NETWORK_ID }, `it is for v5r1, and WALLET_VERSION is ${version}`),
        ...unusedSettings({ WALLET_ID: version.startsWith('v2') && WALLET_ID }, `a ${version} wallet has no id`),
    ];
}
