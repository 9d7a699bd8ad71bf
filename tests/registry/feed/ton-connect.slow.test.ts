import { Address, Cell, external, loadMessage, toNano } from '@ton/core';
import { TonClient } from '@ton/ton';
import { tonConnectOutcome, tonConnectTransaction } from '../../../src';
import { connect } from '../../../src/chain/node/connection';
import { walletPayer } from '../../../src/chain/wallet/payer';
import { throwawayWallet } from '../../../src/chain/wallet/wallet';
import { deployTestQuorum, Price, startLocalnet } from '../../../src/testing';
import { messageCell, toBase64 } from '../../../wrappers/common/cells';
import { unixTime } from '../../../wrappers/common/time';
import { testAddress } from '../../support/keys';
import { startNetwork } from '../../support/network';

const wallet = throwawayWallet();
let localnet, client, node, quorum, price;
let time = unixTime() - 100;

beforeAll(async () => {
    localnet = await startLocalnet({ port: 0, fund: [wallet.address] });
    client = new TonClient({ endpoint: localnet.url });
    node = connect({ network: 'local', endpoint: localnet.url }).client;
    quorum = await deployTestQuorum({ blockchain: localnet.blockchain });
    const config = { registry: quorum.registry.address, verifier: 'test', admin: quorum.admin.address };
    price = localnet.blockchain.openContract(Price.createFromConfig(config));
    await price.sendDeploy(quorum.admin.getSender(), toNano(1));
});
afterAll(() => localnet.close());

const newRequest = (fields = {}) => ({
    network: 'local' as const,
    registry: quorum.registry.address,
    ...quorum.sign({
        target: price.address,
        sender: wallet.address,
        payload: Price.payload({ value: 1n, time: ++time }),
        ...fields,
    }),
});

async function send({ messages: [{ address, amount, payload }], validUntil }, changes = {}) {
    const transfer = { to: Address.parse(address), value: BigInt(amount), body: Cell.fromBase64(payload), ...changes };
    const signed = walletPayer(wallet).sign(await node.account(wallet.address), transfer, validUntil);
    await node.send(signed);
    return { boc: toBase64(messageCell(signed)) };
}

test('the transaction is bounceable, for the sender and the network, and lasts five minutes at most', async () => {
    const request = newRequest();
    const { messages, validUntil, ...rest } = await tonConnectTransaction(client, request, { forTarget: 1n });
    expect(rest).toEqual({ network: '-91', from: wallet.address.toRawString() });
    expect(Address.parseFriendly(messages[0].address)).toMatchObject({ isBounceable: true, isTestOnly: true });
    expect(validUntil - unixTime()).toBeCloseTo(300, -1);
    const more = await tonConnectTransaction(client, { ...request, network: 'testnet' }, { forTarget: 8n });
    expect([more.network, BigInt(more.messages[0].amount)]).toEqual(['-3', BigInt(messages[0].amount) + 7n]);
});

test('what the registry would refuse, or could not get in time, never reaches the wallet', async () => {
    await expect(tonConnectTransaction(client, { ...newRequest(), signatures: [] })).rejects.toMatchObject({
        exitCode: 413,
    });
    await expect(tonConnectTransaction(client, { ...newRequest(), network: 'mainnet' })).rejects.toThrow(
        'private network',
    );
    await expect(tonConnectTransaction(client, {} as never)).rejects.toThrow('request.network');
    await expect(tonConnectTransaction(client, newRequest({ validUntil: unixTime() + 10 }))).rejects.toThrow(
        'too soon',
    );
});

test('each attempt has its own outcome: delivered, and then refunded with the reason', async () => {
    const request = newRequest();
    const transaction = await tonConnectTransaction(client, request);
    const waiting = tonConnectOutcome(client, request);
    const first = await send(transaction);
    expect(await waiting).toMatchObject({ status: 'delivered' });
    const second = await send(transaction);
    expect(await tonConnectOutcome(client, request, second)).toMatchObject({ status: 'refunded', exitCode: 470 });
    expect(await tonConnectOutcome(client, request, first)).toMatchObject({ status: 'delivered' });
});

test.each([
    ['too little value', { value: 100_000n }, /registry refused the message/],
    ['more than it holds', { value: toNano(10 ** 7) }, /did not pass the request on/],
    ['another destination', { to: testAddress('thief'), bounce: false }, /did not pass the request on/],
])('a wallet that sends %s is not called delivered', async (_, changes, reason) => {
    const request = newRequest();
    const sent = await send(await tonConnectTransaction(client, request), changes);
    expect(await tonConnectOutcome(client, request, sent)).toMatchObject({
        status: 'refused',
        summary: expect.stringMatching(reason),
    });
});

test("another request's delivery is not this one's, and a target that does not exist refunds", async () => {
    const [request, other] = [newRequest({ target: testAddress('nothing') }), newRequest()];
    const sent = await send(await tonConnectTransaction(client, other));
    expect(await tonConnectOutcome(client, request, sent)).toMatchObject({ status: 'refused' });
    await send(await tonConnectTransaction(client, request));
    expect(await tonConnectOutcome(client, request)).toMatchObject({
        status: 'refunded',
        summary: expect.stringContaining('No contract'),
    });
});

test("a stranger's copy of the signed body, or a relay's message, does not hide a delivery", async () => {
    const request = newRequest();
    const sent = await send(await tonConnectTransaction(client, request));
    const { body } = loadMessage(Cell.fromBase64(sent.boc).beginParse());
    await quorum.admin.send({ to: wallet.address, value: toNano('0.01'), body });
    const relayed = { boc: toBase64(messageCell(external({ to: testAddress('relay'), body }))) };
    for (const answer of [sent, relayed]) {
        expect(await tonConnectOutcome(client, request, answer)).toMatchObject({ status: 'delivered' });
    }
});

test('a request that was never sent has no outcome until it has expired', async () => {
    await expect(tonConnectOutcome(client, newRequest(), { timeoutMs: 300 })).rejects.toThrow('no sign of');
    await expect(tonConnectOutcome(client, newRequest(), { signal: AbortSignal.timeout(200) })).rejects.toThrow(
        'aborted',
    );
    await expect(tonConnectOutcome(client, newRequest(), { boc: toBase64(Cell.EMPTY) })).rejects.toThrow(
        "wallet's answer",
    );
    expect(await tonConnectOutcome(client, newRequest({ validUntil: unixTime() - 60 }))).toEqual({
        status: 'refused',
        summary: 'The request expired, and the wallet had not sent it.',
    });
});

test('a delivery is followed through a toncenter that lags and has no archive', async () => {
    const network = await startNetwork({ chain: localnet.blockchain });
    try {
        const { url } = await network.toncenter('cpp', { requestsPerSecond: 100 });
        const [real, request] = [new TonClient({ endpoint: url }), newRequest()];
        node = connect({ network: 'local', endpoint: url }).client;
        const sent = await send(await tonConnectTransaction(real, request));
        expect(await tonConnectOutcome(real, request, sent)).toMatchObject({ status: 'delivered' });
    } finally {
        await network.close();
    }
});
