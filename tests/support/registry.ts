import { Address, beginCell, Cell, toNano } from '@ton/core';
import type { BlockchainSnapshot } from '@ton/sandbox';
import {
    buildDescription,
    buildIncomingMessage,
    type MessageDescription,
    verifierId,
    VerifierRegistry,
    type VerifierSettings,
} from '../../src';
import { createChain, send, SendParams } from './chain';
import { contractCode } from './code';
import { testAddress, TestKey, testKeys, testSettings } from './keys';
import { PriceList } from './prices';

export const STAKE = toNano(1000);
export const ADMIN = testAddress('admin');
export const SENDER = testAddress('sender');
export const STRANGER = testAddress('stranger');
export const PAYLOAD = beginCell().storeUint(0xc0ffee, 32).endCell();

type Overrides = Partial<Omit<SendParams, 'to' | 'body'>>;

/** A deployed registry, driven by raw messages, so that the wrappers' own refusals stay out of the way. */
export async function deployRegistry({
    stake = STAKE,
    reserve = toNano(1),
    prices = 'emulator' as PriceList,
    salt = 0n,
} = {}) {
    const chain = await createChain(prices);
    const registry = chain.openContract(
        VerifierRegistry.createFromConfig({ stake, salt }, contractCode('VerifierRegistry')),
    );
    const { address } = registry;
    await send(chain, { from: STRANGER, to: address, value: reserve, init: registry.init });
    // A contract that takes any internal message.
    const target = (await chain.treasury('target')).address;

    const sendBody = (body: Cell, overrides: Overrides = {}) =>
        send(chain, { from: ADMIN, to: address, body, ...overrides });

    const update = (settings: VerifierSettings, overrides?: Overrides) =>
        sendBody(buildIncomingMessage({ kind: 'updateVerifier', settings }), overrides);

    return {
        chain,
        registry,
        address,
        target,
        sendBody,
        update,

        async register(name: string, threshold = 1, keyCount = threshold, overrides: Overrides = {}) {
            const keys = testKeys(name, keyCount);
            const settings = testSettings(name, threshold, keys);
            return { keys, settings, outcome: await update(settings, { value: stake + toNano(1), ...overrides }) };
        },

        remove: (name: string, overrides?: Overrides) =>
            sendBody(buildIncomingMessage({ kind: 'removeVerifier', verifierId: verifierId(name) }), overrides),

        describe: (name: string, fields: Partial<MessageDescription> = {}): MessageDescription => ({
            verifierId: verifierId(name),
            validUntil: chain.now + 600,
            sender: SENDER,
            target,
            payload: PAYLOAD,
            ...fields,
        }),

        forward: (description: MessageDescription, signers: TestKey[], overrides?: Overrides) =>
            sendBody(forwardBody(description, signers), { from: description.sender, ...overrides }),

        storage: async (account: Address = address) => {
            const { accountState } = await chain.getContract(account);
            if (accountState?.type !== 'active') {
                throw new Error('The account is not active');
            }
            return accountState.state.data;
        },

        balance: async (account: Address = address) => (await chain.getContract(account)).balance,
    };
}

export type RegistryFixture = Awaited<ReturnType<typeof deployRegistry>>;

/** Puts the chain back after each test of the enclosing block, to where `beforeAll` left it. */
export function rewindAfterEach(fixture: () => RegistryFixture) {
    let start: BlockchainSnapshot;
    beforeAll(() => void (start = fixture().chain.snapshot()));
    afterEach(() => fixture().chain.loadFrom(start));
}

/** The first `count` names whose ids fall in the given storage shard, 0 to 3. */
export function namesInShard(shard: number, count: number): string[] {
    const names: string[] = [];
    for (let index = 0; names.length < count; index++) {
        if (verifierId(`name-${index}`) >> 254n === BigInt(shard)) {
            names.push(`name-${index}`);
        }
    }
    return names;
}

export function forwardBody(description: MessageDescription, signers: TestKey[]) {
    const hash = buildDescription(description).hash();
    const signatures = signers.map((key) => key.sign(hash));
    return buildIncomingMessage({ kind: 'forwardMessage', description, signatures });
}
