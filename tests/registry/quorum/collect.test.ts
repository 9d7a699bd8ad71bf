import { createServer } from 'node:http';
import {
    backendSigners,
    collectSignatures,
    httpSigner,
    InvalidInputError,
    QuorumError,
    requestHash,
} from '../../../src';
import { sha256, testKey } from '../../support/keys';
import { keys, newRequest, signers, verifier } from './fixtures';

const request = newRequest();
const hash = requestHash(request);
const never = () => new Promise<never>(() => {});
const keysOf = ({ signatures }) =>
    signatures.map(({ publicKey }) => keys.findIndex((key) => key.publicKey.equals(publicKey)));

const troublemakers = {
    slow: never,
    dead: async () => Promise.reject(new Error('connection refused\n\x1b[2J')),
    throwing: () => {
        throw null;
    },
    garbage: async () => 'hello' as never,
    lying: async () => keys[3].sign(sha256('something else')),
    stranger: async () => testKey('stranger').sign(hash),
    tampering: async (own, signal) => {
        own.description.validUntil += 1;
        return signers[4](own, signal);
    },
    copying: signers[0],
};

test('no mix of bad backends stops an honest quorum, and the slow one is then cancelled', async () => {
    let slowSignal;
    const slow = (_, signal) => ((slowSignal = signal), never());
    const all = { ...troublemakers, slow, a: signers[0], b: signers[1], c: signers[2], d: signers[3] };
    const collected = await collectSignatures(request, { verifier, signers: all, timeoutMs: 600_000 });
    expect(keysOf(collected)).toEqual([0, 1, 2]);
    expect(slowSignal.aborted).toBe(true);
});

test('a failure says what each one did, and keeps the good signatures for another attempt', async () => {
    const all = { a: signers[0], ...troublemakers };
    const error = await collectSignatures(request, { verifier, signers: all, timeoutMs: 20 }).catch((error) => error);
    expect(error).toBeInstanceOf(QuorumError);
    expect(Object.fromEntries(error.reports.map(({ name, outcome }) => [name, outcome]))).toEqual({
        a: 'signed',
        slow: 'silent',
        dead: 'failed',
        throwing: 'failed',
        garbage: 'invalid',
        lying: 'invalid',
        stranger: 'unlisted',
        tampering: 'invalid',
        copying: 'repeated',
    });
    expect(error.message).toContain('Only 1 of the 3');
    expect(error.message).toContain('dead: connection refused\\u000a\\u001b[2J');

    const retried = await collectSignatures(error.request, { verifier, signers: { b: signers[1], c: signers[2] } });
    expect(keysOf(retried)).toEqual([0, 1, 2]);
});

test('it fails as soon as all have answered, and asks nobody when it has enough', async () => {
    const options = { verifier, timeoutMs: 600_000 };
    await expect(collectSignatures(request, { ...options, signers: { a: signers[0] } })).rejects.toThrow(QuorumError);

    const asked = jest.fn();
    const signed = { ...request, signatures: keys.map((key) => key.sign(hash)) };
    expect(keysOf(await collectSignatures(signed, { ...options, signers: { asked } }))).toEqual([0, 1, 2]);
    expect(asked).not.toHaveBeenCalled();
});

test('cancelling rejects with the reason, before or during', async () => {
    const controller = new AbortController();
    const options = { verifier, signers: { slow: never }, signal: controller.signal, timeoutMs: 600_000 };
    const collecting = collectSignatures(request, options);
    controller.abort(new Error('changed my mind'));
    await expect(collecting).rejects.toThrow('changed my mind');
    await expect(collectSignatures(request, options)).rejects.toThrow('changed my mind');
});

test.each([{ timeoutMs: 0 }, { timeoutMs: Infinity }, { verifier: null }, { signers: { a: 'a URL' } }])(
    'refuses the option %p',
    (option) =>
        expect(collectSignatures(request, { verifier, signers: {}, ...option } as never)).rejects.toThrow(
            InvalidInputError,
        ),
);

describe('over HTTP', () => {
    const seen = [];
    let port;
    const server = createServer((incoming, response) => {
        seen.push(`${incoming.url} ${incoming.headers.authorization}`);
        const { publicKey, signature } = keys[0].sign(hash) as { publicKey: Buffer; signature: Buffer };
        const answers = {
            '/sign': () =>
                response.end(
                    JSON.stringify({ publicKey: publicKey.toString('hex'), signature: signature.toString('hex') }),
                ),
            '/moved/sign': () => response.writeHead(307, { location: '/sign' }).end(),
            '/endless/sign': () => response.write('x'.repeat(10_000)),
            '/html/sign': () => response.end('<html>'),
            '/broken/sign': () => response.writeHead(502).end('<html>'),
            '/refusing/sign': () => response.writeHead(403).end('{"message":"no\\u202e"}'),
        };
        answers[incoming.url]();
    });
    beforeAll(
        () => new Promise((resolve) => server.listen(0, '127.0.0.1', () => resolve((port = server.address()['port'])))),
    );
    afterAll(() => void server.close().closeAllConnections());
    beforeEach(() => void seen.splice(0));
    const ask = (signer) => signer(request, new AbortController().signal);

    test.each([
        ['moved', 'a redirect, which is not followed'],
        ['endless', 'over 4096 bytes'],
        ['html', 'not valid JSON'],
        ['broken', 'answered HTTP 502'],
        ['refusing', 'refused with HTTP 403: no\\u202e'],
    ])('a %s backend is named as such', async (path, reason) => {
        await expect(ask(httpSigner(`http://127.0.0.1:${port}/${path}/`))).rejects.toThrow(reason);
        expect(seen).toEqual([`/${path}/sign undefined`]);
    });

    test('a loopback address from the chain is called only when that is allowed', async () => {
        const local = { ...verifier, backends: verifier.backends.map((backend) => ({ ...backend, ip: '127.0.0.1' })) };
        const url = `http://127.0.0.1:${port}`;
        await expect(ask(backendSigners(local, { port })[url])).rejects.toThrow('its address is not public');
        expect(seen).toEqual([]);

        const allowed = backendSigners(local, { port, allowPrivate: true, token: 'secret' });
        expect(Object.keys(allowed)).toEqual([url]);
        expect(await ask(allowed[url])).toEqual(keys[0].sign(hash));
        expect(seen).toEqual(['/sign Bearer secret']);
    });

    test('a bad URL or token is refused without being repeated', () => {
        for (const make of [
            () => httpSigner('ftp://secret.example'),
            () => httpSigner('https://user:secret@example.org'),
            () => httpSigner('https://example.org', { token: 'secret\n' }),
        ]) {
            expect(make).toThrow(InvalidInputError);
            expect(make).not.toThrow('secret');
        }
    });
});
