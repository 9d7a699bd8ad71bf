import { readFileSync } from 'node:fs';
import { request as httpsRequest } from 'node:https';
import { collectSignatures, httpSigner } from '../../../src';
import { parsePkcs11Uri } from '../../../src/registry/cosigner/pkcs11-uri';
import { waitAskedBy } from '../../../src/registry/quorum/retry';
import { clientFinder } from '../../../src/web/client';
import { keys, newRequest, signers, verifier } from '../quorum/fixtures';
import { start, until } from './support';

const [{ publicKey }] = keys;
const bearer = (token) => ({ authorization: `Bearer ${token}` });

describe('readiness', () => {
    test('names what it has not checked', async () => {
        const { get } = await start();
        expect(await get('/ready')).toMatchObject({
            code: 200,
            listed: null,
            unchecked: ['signer', 'listing', 'policy'],
        });
    });

    test('follows the chain, and claims no listing once the node has long been silent', async () => {
        const readVerifier = jest.fn(async () => verifier);
        const { get, server } = await start({ publicKey, readVerifier, checkEveryMs: 5 });
        expect(await get('/health')).toMatchObject({
            publicKey: publicKey.toString('hex'),
            listed: true,
            unchecked: ['policy'],
        });
        expect((await get('/metrics')).text).toMatch(/_vote\{.*} 1\n.*_votes_needed\{.*} 3\n.*_voters\{.*} 5\n/s);

        readVerifier.mockRejectedValue(new Error('down'));
        await until(() => server.readiness().listed === null);
        expect(await get('/ready')).toMatchObject({ code: 200, unchecked: ['listing', 'policy'] });

        readVerifier.mockResolvedValue({ ...verifier, backends: verifier.backends.slice(1) });
        await until(() => !server.readiness().ready);
        readVerifier.mockReset().mockRejectedValue(new Error('down'));
        await until(() => readVerifier.mock.calls.length > 5);
        expect(await get('/ready')).toMatchObject({ code: 503, faults: ['listing'] });
        expect((await get('/metrics')).text).not.toMatch(/_vote\{/);
    });

    test('fails while the signer has another key, and a check signs only what has expired', async () => {
        const signer = jest.fn(signers[1]);
        const { get, post, server } = await start({ signer, publicKey, checkEveryMs: 5 });
        expect(signer.mock.calls[0][0].description.validUntil).toBe(0);
        expect(await get('/ready')).toMatchObject({ code: 503, faults: ['signer'] });
        expect(await post()).toMatchObject({ error: 'signer_failed' });
        signer.mockImplementation(signers[0]);
        await until(() => server.readiness().ready);
    });
});

test('each named token has its own allowance, and its name in the log', async () => {
    const { post, lines } = await start({ tokens: { ann: 'one', bob: 'two' }, requestsPerSecond: 0.001 });
    for (const token of ['one', 'one', 'two', 'ann']) {
        await post(undefined, bearer(token));
    }
    expect(lines.map((line) => JSON.parse(line)).map(({ caller, decision }) => `${caller} ${decision}`)).toEqual([
        'ann signed',
        'ann rate_limited',
        'bob signed',
        'undefined unauthorised',
    ]);
});

test('a reload changes everything or nothing', async () => {
    const { post, server } = await start({ tokens: { ann: 'one' } });
    const changes = { policy: () => false, tokens: { ann: 'two' } };
    expect(() => server.reload({ ...changes, tls: { cert: '', key: '' } })).toThrow('tls');
    expect(() => server.reload({ ...changes, tokens: {} })).toThrow('at least one');
    expect(await post(undefined, bearer('one'))).toMatchObject({ status: 200 });
    server.reload(changes);
    expect([await post(undefined, bearer('one')), await post(undefined, bearer('two'))]).toMatchObject([
        { status: 401 },
        { status: 403 },
    ]);
});

test('serves TLS, and refuses a certificate without its key', async () => {
    const tls = JSON.parse(readFileSync('tests/fixtures/loopback-tls.json', 'utf8'));
    const { server } = await start({ tls });
    expect(() => server.reload({ tls: { ...tls, key: '' } })).toThrow('its own unencrypted key');
    const now = jest.spyOn(Date, 'now').mockReturnValue(Date.parse('9999-12-31T23:59:59.999Z'));
    expect(server.readiness().faults).toEqual(['certificate']);
    now.mockRestore();
    const status = new Promise((resolve) =>
        httpsRequest(`${server.url}/health`, { ca: tls.cert }, (response) =>
            resolve(response.resume().statusCode),
        ).end(),
    );
    expect(await status).toBe(200);
});

test.each([
    [[], '1.1.1.1', '127.0.0.1'],
    [['127.0.0.1'], '9.9.9.9, 1.1.1.1', '1.1.1.1'],
    [['127.0.0.0/8', '10.0.0.0/8'], '9.9.9.9, 1.1.1.1:5000, 10.0.0.2', '1.1.1.1'],
    [['::ffff:127.0.0.1'], '[2001:db8::1]:443', '2001:db8::1'],
    [['127.0.0.1'], '1.1.1.1, nonsense', '127.0.0.1'],
    [['127.0.0.1'], undefined, '127.0.0.1'],
])('behind %j, the client of %s is %s', (proxies, header, address) => {
    const request = { socket: { remoteAddress: '::ffff:127.0.0.1' }, headers: { 'x-forwarded-for': header } };
    expect(clientFinder(proxies)(request as never).address).toBe(address);
});

test('clients behind a named proxy are limited apart, and one IPv6 network together', async () => {
    const { post } = await start({ trustedProxies: ['127.0.0.1'], requestsPerSecond: 0.001 });
    const statuses = [];
    for (const client of ['1.1.1.1', '2001:db8::1', '2001:db8::2', '1.1.1.1']) {
        statuses.push((await post(undefined, { 'x-forwarded-for': client })).status);
    }
    expect(statuses).toEqual([200, 200, 429, 429]);
    await expect(start({ trustedProxies: ['proxy.example'] })).rejects.toThrow('must be an IP address');
});

test('a collector waits as Retry-After says, unless that is past its deadline', async () => {
    const { server, post, lines } = await start({ requestsPerSecond: 1 });
    const options = { verifier: { ...verifier, threshold: 1 }, signers: { one: httpSigner(server.url) } };
    await post();
    await collectSignatures(newRequest(), options);
    expect(lines.filter((line) => line.includes('rate_limited')).length).toBeLessThan(3);

    const slow = await start({ requestsPerSecond: 0.001 });
    await slow.post();
    await expect(
        collectSignatures(newRequest(), { ...options, signers: { one: httpSigner(slow.server.url) } }),
    ).rejects.toThrow('429');
    expect([null, 'soon', '0', '7'].map(waitAskedBy)).toEqual([undefined, undefined, 250, 7000]);
});

test('a PKCS#11 URI is read as RFC 7512 writes it, and no refusal repeats it', () => {
    const { path, ...files } = parsePkcs11Uri(
        'uri',
        'pkcs11:token=My%20token;id=%ff%00?pin-source=file:/etc/pin&module-path=/a.so',
    );
    expect([String(path.get('token')), [...path.get('id')], files]).toEqual([
        'My token',
        [255, 0],
        { modulePath: '/a.so', pinFile: '/etc/pin' },
    ]);
    for (const rest of [
        '?module-path=a&pin-value=8642',
        'pin=8642?module-path=a',
        'id=1;id=8642?module-path=a',
        'id=8642',
    ]) {
        expect(() => parsePkcs11Uri('uri', `pkcs11:${rest}`)).toThrow(/^(?!.*8642)uri/);
    }
});
