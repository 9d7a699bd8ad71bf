import { Address, Cell, external, internal, SendMode, toNano } from '@ton/core';
import { createShardAccount, internal as internalFrom } from '@ton/sandbox';
import { emulatorConfig } from '../../src/chain/emulator/config';
import { publishConfig } from '../../src/localnet/config';
import { defaultConfig } from '../../src/localnet/default-config';
import { START_TIME } from './chain';
import { testAddress } from './keys';
import { Network, startNetwork } from './network';
import { useVirtualTime } from './virtual-time';
import { useWorld } from './world';

/** The world of the command tests, on a network with blocks, lagging liteservers and no archive, in virtual time. */
export function useSlowWorld() {
    const world = useWorld();
    const time = useVirtualTime((START_TIME + 60) * 1000);
    const slow = {
        world,
        time,
        network: undefined as Network,
        /** The requests that the node got. */
        calls: [],

        /** Starts the network on the chain as the test has set it up, and points the commands at it. */
        async start(implementation: 'python' | 'cpp' = 'cpp', { config = defaultConfig(), ...options }: Options = {}) {
            await publishConfig(world.chain, config);
            world.chain.setConfig(emulatorConfig(options.charged ?? config).config);
            slow.network = await startNetwork({ chain: world.chain, clock: () => time.now, ...options });
            const { url, calls } = await slow.network.toncenter(implementation, options);
            process.env.VERIFIER_ENDPOINT = url;
            slow.calls = calls;
            return url;
        },
        cli: (...args: string[]) => time.measure(() => world.cli(...args)),
        /** The signed messages that the node was given, without repeats. */
        signed: () => [
            ...new Set(slow.calls.filter(({ method }) => method === 'sendBoc').map(({ params }) => params.boc)),
        ],
        /** Whole TON that the registry has gained, once all that is under way has landed. */
        async gainSince(before: bigint) {
            time.now += 120_000;
            await slow.network.advance();
            return Math.round(Number((await world.balanceOf(world.registry)) - before) / 1e9);
        },
        /** Somebody else's payment from the same wallet. */
        rivalPayment(seqno: number) {
            const { address: to, init, signTransfer } = world.wallet;
            const messages = [internal({ to: testAddress('shop'), value: toNano(1), bounce: false })];
            const timeout = Math.floor(time.now / 1000) + 60;
            const body = signTransfer({ seqno, messages, sendMode: SendMode.PAY_GAS_SEPARATELY, timeout });
            slow.network.submit(external({ to, init: seqno === 0 ? init : null, body }));
        },
        /** Has a treasury send a message in the next block, as a wallet app or an executed multisig order does. */
        approve(app, { to, value, body, init = undefined }) {
            const messages = [internal({ to, value, body, init, bounce: true })];
            slow.network.submit(external({ to: app.address, body: app.createTransfer({ messages }) }));
        },
        pay: (to: Address) =>
            slow.network.submit(internalFrom({ from: testAddress('friend'), to, value: toNano('0.01') })),
        put: (address: Address, code: Cell, data = Cell.EMPTY) =>
            world.chain.setShardAccount(address, createShardAccount({ address, code, data, balance: toNano(1) })),
    };
    afterEach(() => slow.network?.close());
    return slow;
}

interface Options {
    config?: Cell;
    /** What the chain really runs on, if `config` is one that nothing can read. */
    charged?: Cell;
    lags?: number[];
    seed?: number;
    keepSeconds?: number;
    requestsPerSecond?: number;
    archive?: boolean;
}

/** The message of the last `ton://` link in a command's output. */
export function linkedMessage(text: string) {
    const { pathname, searchParams } = new URL(text.match(/ton:\/\/transfer\/\S+/g).at(-1));
    const bin = searchParams.get('bin');
    return {
        to: Address.parse(pathname.slice(1)),
        value: BigInt(searchParams.get('amount')),
        body: bin ? Cell.fromBoc(Buffer.from(bin, 'base64url'))[0] : Cell.EMPTY,
        expiry: Number(searchParams.get('exp')),
    };
}
