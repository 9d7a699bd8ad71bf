import { toNano } from '@ton/core';
import { TonClient } from '@ton/ton';
import { inspect } from 'node:util';
import { run as deploy } from '../../scripts/deployVerifierRegistry';
import { run as forward } from '../../scripts/forwardMessage';
import { run as remove } from '../../scripts/removeVerifier';
import { run as update } from '../../scripts/updateVerifier';
import { VerifierRegistry } from '../../src';
import { acme, useWorld } from '../support/world';

// A client of an unknown kind does not tell the chain's time, so that must be the real one.
const world = useWorld(Math.floor(Date.now() / 1000));
const registry = world.registry.toString();

/** Blueprint's provider, with a wallet app behind its sender. `answers` are typed in turn. */
async function blueprint(network: string, answers: (string | boolean)[] = []) {
    const app = await world.chain.treasury('app');
    const client = new TonClient({ endpoint: world.proxy.url });
    const lines = [];
    const answer = async (question) => answers.shift() ?? Promise.reject(new Error(`Asked: ${question}`));
    const send = jest.fn(async (message) => void (await app.send(message)));
    const provider = {
        network: () => network,
        api: () => client as unknown,
        provider: (address, init) => client.provider(address, init),
        sender: () => ({ address: app.address, send }),
        ui: () => ({ write: (line) => lines.push(line), input: answer as never, prompt: answer as never }),
    };
    return { provider, app, lines, send };
}

test('deploys, funds the reserve and prints the address; a second run sends nothing', async () => {
    const { provider, lines, send } = await blueprint('testnet');
    const { address } = VerifierRegistry.createFromConfig({ stake: toNano('2.5') });
    await deploy(provider, ['2.5', '0.5']);
    expect(Number(await world.balanceOf(address)) / 1e9).toBeCloseTo(0.5, 2);
    await deploy(provider, ['2.5']);
    expect(lines.slice(-2)).toEqual([
        expect.stringMatching(/already deployed/),
        `Registry: ${address.toString({ testOnly: true })}`,
    ]);
    // Blueprint warns of any `bounce`.
    expect(send.mock.calls).toEqual([[expect.not.objectContaining({ bounce: expect.anything() })]]);
});

test('with no arguments asks for the stake, 1000 TON by default, and on mainnet for confirmation', async () => {
    const { provider, lines, send } = await blueprint('mainnet', ['', false, '', true]);
    await expect(deploy(provider, [])).rejects.toThrow('not confirmed');
    expect(send).not.toHaveBeenCalled();
    await deploy(provider, []);
    expect(lines).toContain('Delivered: The registry is deployed, with a stake of 1000 TON.');
});

test.each(['mainnet', 'custom'])(
    'on %s holds the stake to the range, and with arguments asks nothing',
    async (network) => {
        const { provider, send } = await blueprint(network);
        await expect(deploy(provider, ['999.999999999'])).rejects.toThrow('from 1000 to 10000 TON');
        await expect(deploy(provider, ['10000.000000001'])).rejects.toThrow('from 1000 to 10000 TON');
        await deploy(provider, ['10000']);
        expect(send).toHaveBeenCalledTimes(1);
    },
);

test('registers, updates, forwards and removes, over any API', async () => {
    const { provider, app, lines } = await blueprint('testnet', [registry, 'mine']);
    provider.api = () => 'not toncenter';
    await update(provider, [registry, world.verifierFile({ ...acme, name: 'mine' })]);
    await update(provider, [
        registry,
        world.verifierFile({ ...acme, name: 'mine', threshold: 1 }),
        'allow-unknown-code',
    ]);
    await forward(provider, [world.requestFile({ verifier: 'mine', sender: app.address, target: app.address }), '0.5']);
    await remove(provider, []);
    expect(lines.filter((line) => line.startsWith('Delivered'))).toEqual(
        ['is registered', 'is updated', 'The target accepted the message, with 0.5', 'is removed, and 100.'].map(
            (text) => expect.stringContaining(text),
        ),
    );
});

test.each([
    [remove, () => [registry, 'acme'], /^Error: The verifier's admin is .* \(exit code 401\)$/],
    [remove, () => [registry], /^Error: The verifier's name: is missing$/],
    [remove, () => [registry, 'my', 'name'], /^Error: arguments: there are 1 too many$/],
    [
        forward,
        () => [world.requestFile({ network: 'mainnet' })],
        /^Error: request: is for mainnet, and the network is testnet$/,
    ],
])('refusal %# is one line with no stack trace', async (script, args, message) => {
    const { provider, send } = await blueprint('testnet');
    expect(await script(provider, args()).catch(inspect)).toMatch(message);
    expect(send).not.toHaveBeenCalled();
});

test('a sender that fails after it has sent is followed; one that a person declines leaves nothing open', async () => {
    const { provider, app, lines, send } = await blueprint('testnet');
    send.mockRejectedValueOnce(new Error('[TON_CONNECT_SDK_ERROR] UserRejectsError'));
    await expect(deploy(provider, ['7'])).rejects.toThrow('declined in the wallet app');
    expect(world.unfinished()).toEqual([]);

    send.mockImplementationOnce((message) => app.send(message).then(() => Promise.reject(new Error('socket hang up'))));
    await deploy(provider, ['7']);
    expect(lines).toContain('Delivered: The registry is deployed, with a stake of 7 TON.');
});

test('a deep link needs the address of its payer', async () => {
    const { provider, send } = await blueprint('testnet');
    provider.sender = () => ({ address: undefined, send });
    await expect(remove(provider, [registry, 'acme'])).rejects.toThrow('(VERIFIER_FROM): is missing');
});
