import { MnemonicProvider } from '@ton/blueprint/dist/network/send/MnemonicProvider';
import { mnemonicToPrivateKey } from '@ton/crypto';
import { TonClient } from '@ton/ton';
import { retryingClient } from '../../src';
import { connect } from '../../src/chain/node/connection';
import { Retrier } from '../../src/chain/node/retry';
import { walletFromEnvironment } from '../../src/chain/wallet/wallet';
import { testAddress } from '../support/keys';
import { TEST_WALLET_PHRASE } from '../support/wallet-phrase';

// Deriving the one key once is enough.
jest.mock('@ton/crypto', () => {
    const actual = globalThis.requireOutside('@ton/crypto');
    const keys = {};
    return { ...actual, mnemonicToPrivateKey: (words) => (keys[words.join()] ??= actual.mnemonicToPrivateKey(words)) };
});

const status = (code: number, headers = {}) => ({ isAxiosError: true, response: { status: code, headers } });
const noAnswer = (code: string) => ({ isAxiosError: true, code });

describe('retrying', () => {
    beforeEach(() => jest.useFakeTimers({ now: 0 }));
    afterEach(() => jest.useRealTimers());

    /** When each try was made, on a clock that only sleeping moves, and how it ended. */
    async function tries(...failures: unknown[]) {
        const times = [];
        const request = () =>
            times.push(Date.now()) > failures.length
                ? Promise.resolve('ok')
                : Promise.reject(failures[times.length - 1]);
        const end = new Retrier().run(request).catch((error) => error.message);
        await jest.runAllTimersAsync();
        return [times, await end];
    }

    test('backs off on 429, 5xx, a dropped connection and an error inside a 200', async () => {
        const inside = new Error('Received error: {"ok":false,"code":503}');
        expect(await tries(status(429), status(502), noAnswer('ECONNRESET'), inside)).toEqual([
            [0, 250, 750, 1750, 3750],
            'ok',
        ]);
    });

    test('heeds Retry-After, up to a limit', async () => {
        const waits = [status(429, { 'retry-after': '3' }), status(429, { 'retry-after': '9999' })];
        expect(await tries(...waits)).toEqual([[0, 3000, 33_000], 'ok']);
    });

    test('slows down step by step for a node that throttles, to one request a second', async () => {
        const retrier = new Retrier();
        const served = [];
        const request = async () => {
            if (Date.now() - (served.at(-1) ?? -Infinity) < 1000) {
                throw new Error('Max attempts reached');
            }
            served.push(Date.now());
        };
        const all = Promise.all(Array.from({ length: 8 }, () => retrier.run(request)));
        await jest.runAllTimersAsync();
        await all;
        expect([served.length, served.at(-1) < 30_000]).toEqual([8, true]);
    });

    test('gives up after eight tries', async () => {
        const [times, end] = await tries(...Array(9).fill(status(500)));
        expect([times.length, times.at(-1), end]).toEqual([8, 31_750, 'The node answered 500']);
    });

    test.each([
        [status(401), /401; check the API key/],
        [noAnswer('ECONNREFUSED'), /check the endpoint/],
        [new Error('Got exit_code: 11'), /^Got exit_code: 11$/],
    ])('does not repeat %j', async (failure, message) => {
        expect(await tries(failure)).toEqual([[0], expect.stringMatching(message)]);
    });

    test.each([
        ['https://testnet.toncenter.com/api/v2/jsonRPC', undefined, [1020, 2040, 3060]],
        ['https://toncenter.com/api/v2/jsonRPC', 'key', [0, 0, 0]],
        ['http://127.0.0.1/jsonRPC', undefined, [0, 0, 0]],
    ])('paces %s with the key %s', async (endpoint, key, expected) => {
        const times = [];
        // With this adapter the client has no way to make a request.
        const httpAdapter = async () => Promise.reject(new Error(String(times.push(Date.now()))));
        const client = retryingClient(new TonClient({ endpoint, apiKey: key, httpAdapter }));
        expected.forEach(() =>
            client
                .provider(testAddress('any'))
                .getState()
                .catch(() => null),
        );
        await jest.runAllTimersAsync();
        expect(times).toEqual(expected);
    });

    test('keeps to toncenter’s limit when a request is held up on the way, and across two clients', async () => {
        const arrivals = [];
        const delays = [900, 0, 400, 0, 6000, 0];
        const httpAdapter = async () => {
            await new Promise((arrive) => setTimeout(arrive, delays.shift()));
            arrivals.push(Date.now());
            throw new Error('no answer is needed');
        };
        const endpoint = 'https://other.toncenter.com/api/v2/jsonRPC';
        const clients = [0, 1].map(() => retryingClient(new TonClient({ endpoint, httpAdapter })));
        for (let turn = 0; turn < 6; turn++) {
            clients[turn % 2].provider(testAddress('any')).getState().catch(String);
        }
        await jest.runAllTimersAsync();
        const gaps = arrivals.slice(0, 5).map((at, index) => at - (arrivals[index - 1] ?? 0));
        expect(Math.min(...gaps)).toBeGreaterThan(1000);
        // One that hangs does not hold up the rest for good.
        expect(arrivals).toHaveLength(6);
    });
});

test('connect has no default network, and does not repeat a bad endpoint or key', () => {
    const endpoint = 'http://127.0.0.1/jsonRPC';
    expect(() => connect({ endpoint }, {})).toThrow('--network: is needed');
    expect(() => connect({ network: 'local', endpoint: 'secret' }, {})).toThrow(/^--endpoint: (?!.*secret)/);
    expect(() => connect({ network: 'testnet', endpoint }, { TONCENTER_API_KEY: 'a secret' })).toThrow(
        /^TONCENTER_API_KEY: (?!.*secret)/,
    );
});

describe('the wallet of the environment', () => {
    const WALLET_MNEMONIC = TEST_WALLET_PHRASE;

    test.each([
        ...['v2r1', 'v2r2', 'v3r1', 'v3r2', 'v4', 'v4r2', 'v5r1'].map((version) => [version, 'mainnet', {}, {}]),
        ['v5r1', 'testnet', {}, {}],
        ['v5r1', 'local', { SUBWALLET_NUMBER: '7' }, { subwalletNumber: 7, network: 'testnet' }],
        ['v5r1', 'testnet', { WALLET_NETWORK_ID: '-239' }, { networkId: -239 }],
        ['v4', 'testnet', { WALLET_ID: '42' }, { walletId: 42 }],
    ])("is Blueprint's for %s on %s with %j", async (version, network, variables, parameters) => {
        const { secretKey } = await mnemonicToPrivateKey(WALLET_MNEMONIC.split(' '));
        const theirs = new MnemonicProvider({
            version,
            network,
            secretKey,
            client: { provider: () => null },
            ...parameters,
        });
        const ours = await walletFromEnvironment(network, {
            WALLET_MNEMONIC,
            WALLET_VERSION: version.toUpperCase(),
            ...variables,
        });
        expect([ours.address.toString(), ours.warnings]).toEqual([theirs.address().toString(), []]);
    });

    test('is null when unset, names a bad variable, and warns of a bad checksum', async () => {
        const open = (variables) =>
            walletFromEnvironment('local', { WALLET_MNEMONIC, WALLET_VERSION: 'v4', ...variables });
        expect(await open({ WALLET_MNEMONIC: ' ' })).toBeNull();
        await expect(open({ WALLET_VERSION: 'v1r3' })).rejects.toThrow('WALLET_VERSION: must be one of');
        await expect(open({ WALLET_ID: '1.5' })).rejects.toThrow('WALLET_ID: must be a whole number');
        expect((await open({ WALLET_MNEMONIC: WALLET_MNEMONIC.replace('mix', 'zoo') })).warnings).toEqual([
            expect.stringMatching(/checksum/),
        ]);
    });
});
