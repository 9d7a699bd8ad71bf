import { beginCell, comment, toNano } from '@ton/core';
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildDescription, createRequest, Op, requestHash } from '../../../src';
import { Logs } from '../../../src/registry/history/logs';
import { buildSignatureChain } from '../../../wrappers/registry/signatures';
import { send, START_TIME } from '../../support/chain';
import { failure } from '../../support/cli';
import { testAddress, testSettings } from '../../support/keys';
import { libraryCell } from '../../support/raw-cells';
import { acme, keys, useWorld } from '../../support/world';
import { GROUP } from '../threshold/fixtures';

const world = useWorld();
const hex = (bytes) => Buffer.from(bytes).toString('hex');
const logOf = (...lines) =>
    world.file(lines.map((line) => (typeof line === 'string' ? line : JSON.stringify(line))).join('\n'));
const opened = (at: number) => ({ event: 'opened', publicKey: hex(keys[at].publicKey) });
const signed = (at: number, hash: string) => ({ decision: 'signed', publicKey: hex(keys[at].publicKey), hash });

/** Sends the registry a forward with the chain that `chainOf` makes of all three signatures, and gives its hash. */
async function forward(text: string, chainOf = (all) => buildSignatureChain(all.slice(0, 2)), verifier = 'acme') {
    const sender = testAddress('sender');
    const request = createRequest({
        network: 'local',
        registry: world.registry,
        verifier,
        sender,
        target: world.wallet.address,
        payload: comment(text),
        validUntil: START_TIME + 600,
    });
    const chain = chainOf(keys.map((key) => key.sign(requestHash(request))));
    const body = beginCell()
        .storeUint(Op.forwardMessage, 32)
        .storeUint(0, 64)
        .storeRef(buildDescription(request.description))
        .storeRef(chain);
    await send(world.chain, { from: sender, to: world.registry, value: toNano(1), body: body.endCell() });
    return hex(requestHash(request));
}

const link = ({ signature, publicKey }, next) =>
    beginCell().storeBuffer(signature).storeBuffer(publicKey).storeUint(7, 8).storeRef(next).endCell();

test('lists what the registry did for one verifier, and nothing that it refused', async () => {
    const hash = await forward('one');
    await forward('refused', (all) => buildSignatureChain(all.slice(0, 1)));
    await world.register(testAddress('rival'), testSettings('rival', 2, keys));
    await forward("another's", undefined, 'rival');
    await world.register(testAddress('thief'), acme);
    await world.cli('remove', 'acme');
    expect(await world.cli('history', 'acme', '--json')).toMatchObject({
        code: 0,
        json: {
            events: [
                { kind: 'update', threshold: 2 },
                { kind: 'forward', hash, signers: keys.slice(0, 2).map(({ publicKey }) => hex(publicKey)) },
                { kind: 'exit' },
            ],
        },
    });
    expect(await world.cli('history', 'acne')).toMatchObject(failure('acne'));
});

test("names a forward that a key's own log lacks, whatever the other logs and its other lines say", async () => {
    const [known, stolen] = [await forward('known'), await forward('stolen')];
    const first = logOf(opened(0), signed(0, known), { ...signed(0, stolen), decision: 'refused' }, '{"cut');
    const second = logOf({ decision: 'signed', hash: known }, signed(1, stolen));
    const result = await world.cli('history', 'acme', '--log', first, '--log', second);
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('1 line of the logs') });
    expect(result.stdout).toMatch(
        new RegExp(`${stolen}.*\n  NOT LOGGED, though signed with ${hex(keys[0].publicKey)}\n.*1 logged, 1 not logged`),
    );
    expect((await world.cli('history', 'acme', '--log', first, '--log', logOf(signed(0, stolen)))).code).toBe(0);
    expect((await world.cli('history', 'acme', '--log', logOf(opened(2)))).stdout).toContain('2 not checked');
    expect(await world.cli('history', 'acme', '--log', logOf(''))).toMatchObject(failure('names no key'));
});

test('a forward cannot hide by an odd chain of signatures, nor blame a key that did not sign', async () => {
    await forward('odd', ([a, b, c]) => link(a, link(b, link({ ...c, signature: a.signature }, comment('junk')))));
    const codes = async () => [
        (await world.cli('history', 'acme', '--log', logOf(opened(1)))).code,
        (await world.cli('history', 'acme', '--log', logOf(opened(2)))).code,
    ];
    expect(await codes()).toEqual([2, 3]);
    expect((await world.cli('history', 'acme', '--log', logOf(opened(2)))).stdout).toContain(
        '0 not logged, 0 undecided',
    );
    await forward('hidden', ([a, b]) => link(a, link(b, libraryCell(comment('more')))));
    expect((await world.cli('history', 'acme', '--log', logOf(opened(2)))).stdout).toContain(
        '0 not logged, 1 undecided',
    );
});

test('a history that the node has lost in part is no success', async () => {
    await forward('one');
    await forward('two');
    const error = {
        status: 500,
        error: 'LITE_SERVER_UNKNOWN: cannot locate transaction in block with specified logical time',
    };
    let reads = 0;
    world.proxy.fault = ({ method }) => (method === 'getTransactions' && reads++ > 0 ? error : undefined);
    expect(await world.cli('history', 'acme')).toMatchObject(failure('not the whole history'));
});

test.each([
    [[true], 'logged'],
    [[false, false], 'undecided'],
    [[false, false, false], 'unlogged'],
    [[true, false, false, false], 'unlogged'],
    [[true, false, false], 'logged'],
])('for a 3-of-5 group whose logs have it as %j, a forward is %s', async (have, standing) => {
    const logs = new Logs();
    const publicKey = hex(GROUP.publicKey);
    for (const [at, has] of have.entries()) {
        const group = { publicKey, member: at + 1, threshold: 3, size: 5 };
        await logs.read(
            logOf({ event: 'opened', groups: [group] }, { decision: has ? 'signed' : 'committed', hash: 'h', group }),
            new Set('h'),
        );
    }
    expect(logs.judge({ hash: 'h', signers: [publicKey] } as never).standing).toBe(standing);
});

test("takes no other verifier's log and no time to come, reads gzip, and says when logs start too late", async () => {
    const hash = await forward('one');
    expect(await world.cli('history', 'acme', '--log', logOf({ ...opened(0), verifierId: '00' }))).toMatchObject(
        failure('another verifier'),
    );
    expect(await world.cli('history', 'acme', '--since', '2100-01-01')).toMatchObject(failure('in the future'));
    const late = logOf({ ...opened(0), time: '2099-01-01T00:00:00Z' });
    expect(await world.cli('history', 'acme', '--log', late)).toMatchObject({
        code: 2,
        stderr: expect.stringContaining('--since 2099-01-01T00:15'),
    });
    writeFileSync(`${late}.gz`, gzipSync(JSON.stringify(signed(0, hash))));
    expect((await world.cli('history', 'acme', '--log', late, '--log', `${late}.gz`)).code).toBe(0);
    expect(await world.cli('history', 'acme', '--log', `${late}.none.gz`)).toMatchObject(failure('no such file'));
});
