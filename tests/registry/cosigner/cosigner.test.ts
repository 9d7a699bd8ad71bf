import { connect } from 'node:net';
import { formatRequest, httpSigner, InvalidInputError, requestHash } from '../../../src';
import { rateLimiter } from '../../../src/web/rate-limit';
import { sha256, testAddress } from '../../support/keys';
import { keys, newRequest, signers } from '../quorum/fixtures';
import { start } from './support';

const now = () => Math.floor(Date.now() / 1000);

test('signs what the policy approves, on loopback, and logs it', async () => {
    const { server, policy, lines } = await start();
    const request = newRequest();
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect(await httpSigner(server.url)(request, new AbortController().signal)).toEqual(
        keys[0].sign(requestHash(request)),
    );
    expect(requestHash(policy.mock.calls[0][0])).toEqual(requestHash(request));
    expect(lines.map((line) => JSON.parse(line))).toMatchObject([
        { decision: 'signed', client: '127.0.0.1', hash: requestHash(request).toString('hex') },
    ]);
});

test.each([
    ['wrong_network', () => ({ network: 'local' })],
    ['wrong_registry', () => ({ registry: testAddress('other') })],
    ['wrong_verifier', () => ({ verifier: 'other' })],
    ['expired', () => ({ validUntil: now() - 1 })],
    ['valid_too_long', () => ({ validUntil: now() + 1000 })],
])('refuses with %s before the policy runs', async (error, fields) => {
    const { post, policy, lines } = await start();
    expect(await post(formatRequest(newRequest(fields() as never)))).toMatchObject({ status: 403, error });
    expect(policy).not.toHaveBeenCalled();
    expect(JSON.parse(lines[0]).decision).toBe(error);
});

test.each([false, undefined, 'yes', 1, {}])('a policy that returns %p has refused', async (decision) => {
    const { post } = await start({ policy: async () => decision });
    expect(await post()).toMatchObject({ status: 403, error: 'refused' });
});

test("a policy's reason reaches the caller; what it throws reaches only the log, on one line", async () => {
    expect(await (await start({ policy: () => ({ refuse: 'stale price' }) })).post()).toMatchObject({
        message: 'stale price',
    });

    const { post, lines } = await start({ policy: () => Promise.reject(new Error('db is\ndown\u202e')) });
    expect(await post()).toEqual({ status: 500, error: 'policy_failed', message: 'The policy failed' });
    expect(lines[0]).toContain('The policy failed: db is\\ndown\\u202e');
});

test('a policy that is late, by waiting or by blocking, signs nothing', async () => {
    const signer = jest.fn(signers[0]);
    const waiting = (_, signal) => new Promise((resolve) => signal.addEventListener('abort', () => resolve(true)));
    const blocking = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30) === 'timed-out';
    for (const policy of [waiting, blocking]) {
        const { post } = await start({ policy, signer, policyTimeoutMs: 10 });
        expect(await post()).toMatchObject({ status: 504, error: 'policy_timeout' });
    }
    expect(signer).not.toHaveBeenCalled();
});

test('a request that expires while the policy runs is not signed', async () => {
    const later = Date.now() + 3_600_000;
    const { post } = await start({ policy: () => !!jest.spyOn(Date, 'now').mockReturnValue(later) });
    expect(await post().finally(() => jest.restoreAllMocks())).toMatchObject({ error: 'expired' });
});

test('a wrong signature from the key is not passed on', async () => {
    const { post } = await start({ signer: async () => keys[0].sign(sha256('other')) });
    expect(await post()).toMatchObject({ status: 500, error: 'signer_failed' });
});

test('wants its token for signing and not for health, and never logs a token', async () => {
    const { server, post, lines } = await start({ token: 'right-secret' });
    expect(await post()).toMatchObject({ status: 401 });
    expect(await post(undefined, { authorization: 'Bearer wrong-secret' })).toMatchObject({ status: 401 });
    expect(await post(undefined, { authorization: 'bearer right-secret' })).toMatchObject({ status: 200 });
    expect(await (await fetch(`${server.url}/health`)).json()).toMatchObject({ status: 'ok', network: 'testnet' });
    expect((await fetch(`${server.url}/sign`)).status).toBe(404);
    expect(lines.join()).not.toContain('secret');
});

test('refuses a body that is too large, with or without a stated length, or is not a request', async () => {
    const { post } = await start({ maxBodyBytes: 1000 });
    expect(await post('x'.repeat(1001))).toMatchObject({ status: 413 });
    const chunked = new Blob(['x'.repeat(1001)]).stream();
    expect(await post(chunked as never, {}, { duplex: 'half' })).toMatchObject({ status: 413 });
    expect(await post('{')).toMatchObject({ status: 400, message: expect.stringContaining('not valid JSON') });
    expect(await post(undefined, { 'content-type': 'text/plain' })).toMatchObject({ status: 415 });
    expect(await post()).toMatchObject({ status: 200 });
});

test('limits the rate, and callers without the token do not use it up', async () => {
    const { post } = await start({ requestsPerSecond: 0.001, token: 't' });
    const statuses = [];
    for (const headers of [{}, {}, { authorization: 'Bearer t' }, { authorization: 'Bearer t' }]) {
        statuses.push((await post(undefined, headers)).status);
    }
    expect(statuses).toEqual([401, 429, 200, 429]);
});

test("a client's allowance comes back with time, up to one second's worth", () => {
    const clock = jest.spyOn(performance, 'now');
    const allow = rateLimiter(2);
    const at = (ms, client = 'a') => (clock.mockReturnValue(ms), allow(client));
    expect([at(0), at(0), at(0), at(0, 'b'), at(400), at(500)]).toEqual([true, true, false, true, false, true]);
    expect([at(9000), at(9000), at(9000)]).toEqual([true, true, false]);
    clock.mockRestore();
});

test('closing finishes the answer in progress and drops idle connections', async () => {
    let approve, asked;
    const wasAsked = new Promise((resolve) => (asked = resolve));
    const { server, post } = await start({ policy: () => new Promise((resolve) => asked((approve = resolve))) });
    const idle = connect(Number(new URL(server.url).port), '127.0.0.1').on('error', () => {});
    const answer = post();
    await wasAsked;
    const closed = server.close();
    approve(true);
    expect(await answer).toMatchObject({ status: 200 });
    await closed;
    await expect(fetch(`${server.url}/health`)).rejects.toThrow();
    idle.destroy();
});

test.each([{ policy: undefined }, { signer: keys[0].seed }, { token: '' }, { port: -1 }, { requestsPerSecond: NaN }])(
    'does not start with bad option %#',
    (option) => expect(start(option)).rejects.toThrow(InvalidInputError),
);

test('says so when its port is taken', async () => {
    const { server } = await start();
    await expect(start({ port: Number(new URL(server.url).port) })).rejects.toThrow('is in use');
});
