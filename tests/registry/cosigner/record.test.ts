import { Cell } from '@ton/core';
import * as fs from 'node:fs';
import { buildDescription, formatRequest } from '../../../src';
import { FileLog } from '../../../src/registry/cosigner/log-sinks';
import { scratchFolder } from '../../support/scratch';
import { keys, newRequest } from '../quorum/fixtures';
import { start, until } from './support';

const at = scratchFolder();

test('a signature waits for its line', async () => {
    const events = [];
    let written;
    const { post, get } = await start({ log: () => new Promise((resolve) => (written = resolve)) });
    const answer = post().then(({ status }) => events.push(status));
    await until(() => written);
    await get('/health');
    written(events.push('written'));
    await answer;
    expect(events).toEqual(['written', 200]);
});

test.each([
    ['throws', () => JSON.parse('')],
    ['is rejected', () => Promise.reject(new Error('full'))],
    ['stalls', () => new Promise(() => {})],
])('nothing leaves if the log %s', async (_, fault) => {
    const log = jest.fn(fault);
    const { post, get } = await start({ log, logTimeoutMs: 20, checkEveryMs: 10 });
    expect(await post()).toEqual({ status: 503, error: 'log_failed', message: expect.any(String) });
    expect(await get('/ready')).toMatchObject({ code: 503, faults: ['log'] });
    log.mockImplementation(() => undefined);
    await until(async () => (await get('/ready')).code === 200);
    expect((await get('/metrics')).text).toMatch(/decision="log_failed".*} 1\n/);
});

test('a line has the key and the whole description, and a refusal has no payload', async () => {
    const { post, lines } = await start();
    const request = newRequest();
    await post(formatRequest(request));
    await post(formatRequest(newRequest({ verifier: 'other' })));
    const [signed, refused] = lines.map((line) => JSON.parse(line));
    expect(Cell.fromBase64(signed.description).hash()).toEqual(buildDescription(request.description).hash());
    expect([signed.publicKey, refused.description]).toEqual([keys[0].publicKey.toString('hex'), undefined]);
});

describe('a log file', () => {
    const line = (n) => `{"time":"${n}"}`;
    const read = (name = 'log') => fs.readFileSync(at(name), 'utf8').split('\n').slice(0, -1);
    let log, warn;
    beforeEach(() => void (log = new FileLog(at('log'), (warn = jest.fn()))));
    afterEach(() => log.close());

    test('is private, and loses no line to a rotation', async () => {
        await log.write(line(0));
        fs.renameSync(at('log'), at('old'));
        await Promise.all([log.write(line(1)), log.write(line(2)), log.reopen()]);
        await log.write(line(3));
        expect([read('old'), read()]).toEqual([[0, 1, 2].map(line), [line(3)]]);
        expect(fs.statSync(at('log')).mode & 0o777).toBe(0o600);
    });

    test('that was deleted is made again, and fails while it cannot be', async () => {
        await log.write(line(0));
        fs.rmSync(at('log'));
        fs.mkdirSync(at('log'));
        await expect(log.write(line(1))).rejects.toThrow('is a folder');
        await expect(log.write(line(2))).rejects.toThrow('is a folder');
        fs.rmdirSync(at('log'));
        await log.write(line(3));
        expect([read(), warn.mock.calls.length]).toEqual([[line(3)], 1]);
    });

    test('ends a line that was cut short', async () => {
        fs.writeFileSync(at('log'), '{"ti');
        await log.write(line(1));
        expect(read()).toEqual(['{"ti', line(1)]);
    });

    test('is not a key file, or a device', async () => {
        fs.copyFileSync('tests/fixtures/key-v1.json', at('log'));
        await expect(log.write(line(1))).rejects.toThrow("is not a co-signer's log");
        expect(fs.readFileSync(at('log'))).toEqual(fs.readFileSync('tests/fixtures/key-v1.json'));
        await expect(new FileLog('/dev/null', warn).write(line(1))).rejects.toThrow('must be a regular file');
    });
});
