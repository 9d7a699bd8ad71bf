import { Address, Cell, comment, toNano } from '@ton/core';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { buildIncomingMessage, createRequest, formatRequest, requestHash, VerifierRegistry } from '../../src';
import * as wallets from '../../src/chain/wallet/wallet';
import { startLocalnet } from '../../src/localnet';
import { addRegistryCommands } from '../../src/registry/commands/on-chain';
import { createProgram } from '../../src/terminal/command';
import { createChain, send, START_TIME } from './chain';
import { startFlakyProxy } from './flaky-proxy';
import { testAddress, testKeys, testSettings } from './keys';
import { TEST_WALLET_PHRASE } from './wallet-phrase';

export const STAKE = toNano(100);
export const keys = testKeys('acme', 3);
export const acme = testSettings('acme', 2, keys);

/** A served chain with a registry, a funded v4 wallet that is the admin of `acme`, and a proxy. Each test gets it afresh. */
export function useWorld(startTime = START_TIME) {
    const folder = mkdtempSync(path.join(tmpdir(), 'verifier-operations-'));
    const journal = path.join(folder, 'journal');
    const { address: registry, init } = VerifierRegistry.createFromConfig({ stake: STAKE });
    const original = process.env;
    let localnet, snapshot, extraProxy;

    const world = {
        registry,
        journal,
        chain: undefined as Awaited<ReturnType<typeof createChain>>,
        proxy: undefined as Awaited<ReturnType<typeof startFlakyProxy>>,
        wallet: undefined as wallets.Wallet,
        unfinished: () => readdirSync(journal).map((name) => path.join(journal, name)),
        balanceOf: async (address: Address) => (await world.chain.getContract(address)).balance,
        opened: () => world.chain.openContract(VerifierRegistry.createFromAddress(registry)),
        /** Registers directly, with no wallet behind `from`. */
        register: (from: Address, settings) =>
            send(world.chain, {
                from,
                to: registry,
                value: STAKE + toNano(1),
                body: buildIncomingMessage({ kind: 'updateVerifier', settings }),
            }),
        file(content: string) {
            const file = path.join(folder, `${readdirSync(folder).length}.json`);
            writeFileSync(file, content);
            return file;
        },
        verifierFile(settings) {
            const backends = settings.backends.map(({ publicKey, ip }) => ({
                publicKey: publicKey.toString('hex'),
                ip,
            }));
            return world.file(JSON.stringify({ ...settings, backends }));
        },
        requestFile({ signers = keys.slice(0, 2), ...fields } = {}) {
            const { address } = world.wallet;
            const defaults = { sender: address, target: address, payload: comment('hi'), validUntil: startTime + 600 };
            const request = createRequest({ network: 'local', registry, verifier: 'acme', ...defaults, ...fields });
            return world.file(
                formatRequest({ ...request, signatures: signers.map((key) => key.sign(requestHash(request))) }),
            );
        },
        /** Puts a proxy of the test's own in front of another node, and points the commands at it. */
        async proxyTo(url: string) {
            extraProxy = await startFlakyProxy(url);
            process.env.VERIFIER_ENDPOINT = extraProxy.url;
            return extraProxy;
        },
        /** What the running command, or else the last, has printed. */
        printed: { stdout: '', stderr: '' },
        /** Runs a command in this process. */
        async cli(...args: string[]) {
            const printed = (world.printed = { stdout: '', stderr: '' });
            const spies = (['stdout', 'stderr'] as const).map((name) =>
                jest.spyOn(process[name], 'write').mockImplementation((text) => !!(printed[name] += text)),
            );
            const program = createProgram().exitOverride();
            addRegistryCommands(program);
            try {
                await program.parseAsync(args, { from: 'user' });
                const json = args.includes('--json') ? JSON.parse(printed.stdout) : undefined;
                return { ...printed, json, code: Number(process.exitCode ?? 0) };
            } finally {
                process.exitCode = 0;
                spies.forEach((spy) => spy.mockRestore());
            }
        },
    };

    beforeAll(async () => {
        const wallet = await wallets.walletFromEnvironment('local', {
            WALLET_MNEMONIC: TEST_WALLET_PHRASE,
            WALLET_VERSION: 'v4r2',
        });
        // Deriving the key again for every command would take most of the time.
        jest.spyOn(wallets, 'walletFromEnvironment').mockImplementation(async () =>
            process.env.WALLET_MNEMONIC ? wallet : null,
        );
        const chain = await createChain('tripled');
        chain.now = startTime;
        localnet = await startLocalnet({ port: 0, blockchain: chain, fund: [wallet.address] });
        Object.assign(world, { chain, wallet, proxy: await startFlakyProxy(localnet.url) });
        await send(chain, { from: testAddress('deployer'), to: registry, init, body: Cell.EMPTY });
        await world.register(wallet.address, acme);
        snapshot = chain.snapshot();
    });

    beforeEach(async () => {
        await world.chain.loadFrom({ ...snapshot, transactions: [...snapshot.transactions] });
        Object.assign(world.proxy, { calls: [], fault: () => undefined });
        rmSync(journal, { recursive: true, force: true });
        mkdirSync(journal);
        process.env = {
            CONTRACT_BUILDS: original.CONTRACT_BUILDS,
            WALLET_MNEMONIC: TEST_WALLET_PHRASE,
            VERIFIER_NETWORK: 'local',
            VERIFIER_ENDPOINT: world.proxy.url,
            VERIFIER_REGISTRY: registry.toString(),
            VERIFIER_JOURNAL: journal,
        };
    });

    afterEach(async () => {
        await extraProxy?.close();
        extraProxy = undefined;
    });

    afterAll(async () => {
        process.env = original;
        await world.proxy.close();
        await localnet.close();
        rmSync(folder, { recursive: true });
    });

    return world;
}
