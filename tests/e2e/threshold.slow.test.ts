// The guide to threshold signing, with the packed CLI and five co-signer processes.
import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { listen, sendJson } from '../../src/web/http';
import { blocksOf, freePorts, startShell } from './shell';

jest.setTimeout(300_000);

const [terms, ceremony, register, cosigners, sign, ...others] = blocksOf('docs/registry/threshold.md');

let shell, ports;
const type = (block: string) => shell.type(block);
const at = (name: string) => path.join(shell.folder, name);

beforeAll(async () => {
    ports = await freePorts();
    shell = startShell(`http://127.0.0.1:${ports[8081]}/jsonRPC`, ports);
});
afterAll(() => shell.close());

test('the guide makes a 3-of-5 group, registers it, and forwards what it signs', async () => {
    expect(others).toEqual([]);
    for (const block of [...blocksOf('docs/registry/operating.md').slice(0, 2), terms]) {
        await type(block);
    }
    const steps = await type(ceremony);
    expect(steps).toMatch(
        /Fingerprint.*member 1, in round 1 of 3.*round-1-member-1.json.*members 2, 3, 4, 5.*all 5 members have confirmed/s,
    );
    expect([statSync(at('1.share')).mode & 0o777, existsSync(at('1.share.progress'))]).toEqual([0o600, false]);
    expect(await type(register)).toMatch(/is registered.*Threshold: 1 of 1.*takes 3 of 5 members/s);
    await type(`${cosigners.replaceAll(' &\n', ' &\nPIDS+=($!)\n')}`);
    expect(await type(sign)).toMatch(/signed as member.*Delivered: The target accepted/s);
});

test.each([
    ['show acme --group 1.share', 'this is a share file'],
    ['register ceremony/group.json', 'which --group takes'],
    [`show acme --group ${path.resolve('tests/fixtures/group-v1/group.json')}`, "does not list the group's key"],
    ['collect request.json --group ceremony/group.json --port 1', 'needs a --url for each member'],
    [
        'cosigner --verifier acme --policy policy.cjs --key 1.key --share 2.share --port 0',
        'belongs to another backend key',
    ],
    ['group step ceremony --key 1.key --share again.share', 'has already begun'],
    ['request 1.share --force --verifier acme --sender $WALLET --target $WALLET --comment x', 'is never replaced'],
])('%s is refused', async (command, problem) => {
    expect(await type(`verifier-registry ${command} || echo "exit $?"`)).toMatch(new RegExp(`${problem}.*exit 1`, 's'));
});

test('it signs while one member lies and another is killed between the rounds', async () => {
    let commits = 0;
    let release;
    const bothCommitted = new Promise((resolve) => (release = resolve));
    /** Stands in front of a real co-signer. The honest ones commit last, so that both faults are met. */
    const front = (port: string, onSign?: () => Promise<object | void>) =>
        listen({ port: 0 }, async (request, response) => {
            const body = JSON.stringify(await json(request));
            const isSigning = request.url === '/group/sign';
            const replaced = isSigning ? await onSign?.() : onSign ? undefined : await bothCommitted;
            const headers = { 'content-type': 'application/json' };
            const answer = await fetch(`http://127.0.0.1:${port}${request.url}`, { method: 'POST', headers, body });
            sendJson(response, answer.status, replaced ?? (await answer.json()));
            if (onSign && !isSigning && ++commits === 2) {
                release();
            }
        });
    const pid = Number(/pid (\d+)/.exec(await type('echo pid ${PIDS[1]}'))[1]);
    const fronts = await Promise.all([
        front(ports[8091], async () => ({ share: '01'.repeat(32) })),
        front(ports[8092], async () => void process.kill(pid, 'SIGKILL')),
        ...[8093, 8094, 8095].map((port) => front(ports[port])),
    ]);
    const urls = fronts.map(({ url }) => `--url ${url}`).join(' ');
    const output = await type(sign.replace('$URLS', urls)).finally(() =>
        Promise.all(fronts.map((each) => each.close())),
    );

    expect(output).toMatch(
        new RegExp(`${fronts[0].url}: sent a bad share.*${fronts[1].url}: could not be reached`, 's'),
    );
    expect(output).toMatch(/signed as member 3.*signed as member 4.*signed as member 5.*Delivered/s);
});

test('the demo signs 13 of 19 with two members dead and one lying, for a seventh of the gas', async () => {
    const output = await type('verifier-registry demo threshold');
    expect(output).toMatch(
        /member 1: sent a bad share.*member 2: could not.*member 3: could not.*takes 4,\d+ gas, and 13 listed keys take (29|30),\d+/s,
    );
    expect(output.match(/signed as member/g)).toHaveLength(13);
});
