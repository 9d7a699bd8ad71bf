// A verifier registry and a validation registry on the bare emulator. Nothing is delivered until the caller says so.
import { type Address, type Cell, type ContractProvider, type Message, type StateInit, toNano } from '@ton/core';
import { internal } from '@ton/sandbox';
import {
    buildDescription,
    buildIncomingMessage,
    type ChainClient,
    type MessageDescription,
    VerifierRegistry,
} from '../../../src';
import { type Change, ValidationRegistry } from '../../../src/validation';
import { testAddress, testKeys, testSettings } from '../../support/keys';
import { Account, Emulator, type Execution } from '../../support/model-test/emulator';
import type { PriceList } from '../../support/prices';

const STAKE = toNano(1000);
const DEPLOYER = testAddress('deployer');

export const VERIFIER_REGISTRY = VerifierRegistry.createFromConfig({ stake: STAKE });
export const ROOT = ValidationRegistry.createFromConfig({ verifierRegistry: VERIFIER_REGISTRY.address });

export const sourceOf = ({ info }: Message) => info.src as Address;
export const destinationOf = ({ info }: Message) => info.dest as Address;
export const valueOf = ({ info }: Message) => (info.type === 'internal' ? info.value.coins : 0n);

/** The body that asks the verifier registry to forward, signed by two of the three keys of `name`. */
export function forwardBody(name: string, description: MessageDescription): Cell {
    const hash = buildDescription(description).hash();
    const signatures = testKeys(name, 2).map((key) => key.sign(hash));
    return buildIncomingMessage({ kind: 'forwardMessage', queryId: 0n, description, signatures });
}

export class Network implements ChainClient {
    now = 1_800_000_000;
    private readonly accounts = new Map<string, Account>();

    private constructor(private readonly emulator: Emulator) {}

    static async start(prices: PriceList): Promise<Network> {
        const network = new Network(await Emulator.create(prices));
        for (const { address, init } of [VERIFIER_REGISTRY, ROOT]) {
            const stateInit = init as StateInit;
            await network.deliver(internal({ from: DEPLOYER, to: address, value: toNano('0.01'), stateInit }));
        }
        return network;
    }

    /** Registers a 2-of-3 verifier. */
    async stake(name: string, admin: Address): Promise<void> {
        const settings = testSettings(name, 2, testKeys(name, 3));
        const body = buildIncomingMessage({ kind: 'updateVerifier', queryId: 0n, settings });
        await this.deliver(internal({ from: admin, to: VERIFIER_REGISTRY.address, value: STAKE + toNano(1), body }));
    }

    account(address: Address): Account {
        return this.accounts.get(address.toRawString()) ?? Account.MISSING;
    }

    isActive(address: Address): boolean {
        return this.account(address).fields?.storage.state.type === 'active';
    }

    async deliver(message: Message): Promise<Execution> {
        const to = destinationOf(message);
        const execution = await this.emulator.execute(this.account(to), message, this.now);
        this.accounts.set(to.toRawString(), execution.after);
        return execution;
    }

    writePrice(change: Change): Promise<bigint> {
        return ROOT.getWritePrice(this.provider(ROOT.address), change);
    }

    /** It can read, which is all that the reader and the wrappers' getters ask of it. */
    provider(address: Address): ContractProvider {
        const account = this.account(address);
        const state = () =>
            this.isActive(address) ? { type: 'active', data: account.contract.data.toBoc() } : { type: 'uninit' };
        const get: ContractProvider['get'] = (name, stack) => this.emulator.get(account, `${name}`, this.now, stack);
        return {
            get,
            getState: () => Promise.resolve({ balance: account.balance, state: state() }),
        } as ContractProvider;
    }
}
