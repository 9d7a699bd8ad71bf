// What people type on their first day, and what they are told.
import { Address, beginCell, Cell, comment, toNano } from '@ton/core';
import { createShardAccount } from '@ton/sandbox';
import { readFileSync, writeFileSync } from 'node:fs';
import { version } from '../../../package.json';
import { buildDescription, parseRequest } from '../../../src';
import { formatAddress, formatWalletAddress } from '../../../src/input/address';
import { storyOn } from '../../../src/registry/commands/demo';
import * as policies from '../../../src/registry/cosigner/operator-modules';
import { createProgram } from '../../../src/terminal/command';
import { Output } from '../../../src/terminal/output';
import * as signals from '../../../src/terminal/signals';
import { cli, failure, writeKey } from '../../support/cli';
import { contractCode } from '../../support/code';
import { sha256, testAddress } from '../../support/keys';
import { libraryCell } from '../../support/raw-cells';
import { scratchFolder } from '../../support/scratch';
import { acme, keys, STAKE, useWorld } from '../../support/world';

const world = useWorld();
const at = scratchFolder();
const run = (...args: string[]) => cli(args, process.env as Record<string, string>);
const parties = [
    '--verifier',
    'acme',
    '--sender',
    testAddress('sender').toRawString(),
    '--target',
    testAddress('target').toString(),
];
const request = (...flags: string[]) => run('request', at('r.json'), ...parties, ...flags);
const asFlag = (cell: Cell) => ['--payload', cell.toBoc().toString('hex')];

describe('payloads', () => {
    test.each(['hello', '', 'é'.repeat(150)])(
        '--comment %j is written as @ton/core does, and shown as text',
        async (text) => {
            expect((await request('--comment', text)).stdout).toContain(`Comment:      "${text}"`);
            expect(parseRequest(readFileSync(at('r.json'))).description.payload.equals(comment(text))).toBe(true);
            expect((await run('inspect', at('r.json'), '--json')).json.payload).toMatchObject({ op: 0, comment: text });
        },
    );

    test('a comment cannot steer the terminal, or hide its end', async () => {
        const { stdout } = await request('--comment', `\u001b[2J\nTarget: \u202e${'x'.repeat(500)}`);
        expect(stdout).toMatch(/Comment: +"\\u001b\[2J\\nTarget: \\u202ex+" and 114 more characters/);
    });

    test.each([
        ['another op', beginCell().storeUint(0xf8a7ea5, 32).endCell(), '0x0f8a7ea5'],
        ['bytes that are not UTF-8', beginCell().storeUint(0xff, 40).endCell(), '0x00000000'],
        [
            'a second ref behind a text',
            comment('hi').asBuilder().storeRef(Cell.EMPTY).storeRef(Cell.EMPTY).endCell(),
            '0x00000000',
        ],
    ])('%s shows as an op', async (_, payload, op) => {
        const { stdout } = await request(...asFlag(payload));
        expect([stdout.includes(`Op:           ${op}`), stdout.includes('Comment')]).toEqual([true, false]);
    });

    test.each([['inspect'], ['sign', '--key', 'unread.key'], ['send']])(
        '%s refuses an exotic description',
        async (command, ...flags) => {
            const file = world.requestFile();
            const exotic = libraryCell(buildDescription(parseRequest(readFileSync(file)).description));
            writeFileSync(
                file,
                JSON.stringify({
                    ...JSON.parse(readFileSync(file, 'utf8')),
                    description: exotic.toBoc().toString('base64'),
                }),
            );
            expect(await run(command, file, ...flags)).toMatchObject(failure('exotic, so its refund could be lost'));
        },
    );
});

describe('addresses', () => {
    const inMasterchain = new Address(-1, Buffer.alloc(32, 0xfb));
    const forms = [
        inMasterchain.toRawString(),
        ...[true, false].flatMap((urlSafe) =>
            [true, false].map((bounceable) => inMasterchain.toString({ urlSafe, bounceable })),
        ),
    ];

    test.each(forms)('%s works as an argument', async (form) => {
        expect((await run('faucet', form, '5')).stdout).toContain(formatWalletAddress(inMasterchain, 'local'));
        expect((await run('address', form, '--json')).json.balance).toBe(String(await world.balanceOf(inMasterchain)));
    });

    test('the balance goes beside the address, which a node that is down does not hold up', async () => {
        const stdout = `${formatWalletAddress(world.wallet.address, 'local')}\n`;
        expect(await run('address')).toMatchObject({
            code: 0,
            stdout,
            stderr: expect.stringMatching(/^Balance: [\d.]+ TON/),
        });
        world.proxy.fault = () => 401;
        expect(await run('address')).toMatchObject({
            code: 0,
            stdout,
            stderr: expect.stringContaining('balance is unknown'),
        });
    });

    test('a wallet has one form, in results and in errors', async () => {
        const wallet = formatWalletAddress(world.wallet.address, 'local');
        expect((await run('show', 'acme')).stdout).toContain(wallet);
        expect((await run('inspect', world.requestFile())).stdout.match(/[0k]Q\S{46}/g)).toEqual([
            formatAddress(world.registry, 'local'),
            wallet,
            wallet,
        ]);
        expect(await run('remove', 'acme', '--from', testAddress('other').toString())).toMatchObject(
            failure(`admin is ${wallet}`),
        );
    });
});

test('--version prints that of the package', () => {
    const writeOut = jest.fn();
    const program = createProgram().exitOverride().configureOutput({ writeOut });
    expect(() => program.parse(['--version'], { from: 'user' })).toThrow(version);
    expect(writeOut).toHaveBeenCalledWith(`${version}\n`);
});

test.each([
    ['acme', keys[0].seed, true, /^$/],
    ['acme', sha256('another key'), false, /does not list this key/],
    ['nobody', keys[0].seed, false, /is not registered/],
])(
    'a co-signer for %s says whom it serves, and whether its key is listed (%#)',
    async (verifier, seed, listed, warning) => {
        jest.spyOn(signals, 'stopSignal').mockResolvedValueOnce();
        jest.spyOn(policies, 'loadOperatorModule').mockResolvedValueOnce(() => true);
        const flags = [
            '--key',
            writeKey(at('key'), seed, 'local'),
            '--verifier',
            verifier,
            '--policy',
            'any',
            '--port',
            '0',
        ];
        expect(await run('cosigner', ...flags, '--json')).toMatchObject({
            json: {
                registry: formatAddress(world.registry, 'local'),
                verifierId: sha256(verifier).toString('hex'),
                listed,
            },
            stderr: expect.stringMatching(warning),
        });
    },
);

test('a demo prints each step before it takes the next', async () => {
    const output = new Output(false);
    const early = jest.spyOn(output, 'early').mockImplementation();
    const { lines, print } = storyOn(output);
    print('one\ntwo');
    expect([early.mock.calls, lines]).toEqual([[['one', 'two']], ['one', 'two']]);
});

describe('errors', () => {
    test("a file in another's place is named for what it is", async () => {
        const [verifier, signed] = [world.verifierFile(acme), world.requestFile()];
        expect(await run('send', verifier)).toMatchObject(
            failure('a request file is wanted here, and this is a verifier file'),
        );
        expect(await run('register', signed)).toMatchObject(
            failure('a verifier file is wanted here, and this is a request file'),
        );
        expect(await run('sign', signed, '--key', verifier)).toMatchObject(failure('a key file is wanted here'));
        expect(await run('validation', 'publish', verifier)).toMatchObject(failure('a project file is wanted here'));
    });

    test('a missing registry is given as it was typed, with where it came from', async () => {
        const missing = formatAddress(testAddress('nobody'), 'local');
        expect((await run('list', '--registry', missing)).stderr).toMatch(
            new RegExp(`${missing}.*from --registry.*--state`, 's'),
        );
        process.env.VERIFIER_REGISTRY = missing;
        expect((await run('status')).stderr).toContain('from VERIFIER_REGISTRY');
    });

    test.each([
        ['--yes', ['top-up', '1', '--yes']],
        ['--timeout', ['top-up', '1', '--dry-run', '--timeout', '5']],
        ['--new-request', ['top-up', '1', '--new-request']],
    ])('%s is warned of where it has no effect', async (name, args) => {
        expect(await run(...args)).toMatchObject({ code: 0, stderr: expect.stringContaining(`${name} has no effect`) });
    });
});

describe('costs', () => {
    const nanotons = (text: string) =>
        (text.match(/[\d.]+(?= TON)/g) ?? []).reduce((sum, ton) => sum + toNano(ton), 0n);
    const target = testAddress('target');
    const put = (code: Cell, data = Cell.EMPTY) =>
        world.chain.setShardAccount(target, createShardAccount({ address: target, code, data, balance: toNano(1) }));

    test.each([
        ['register', () => [world.verifierFile({ ...acme, name: 'new' })], { stake: String(STAKE) }],
        ['remove', () => ['acme'], { stake: String(-STAKE) }],
        ['update', () => [world.verifierFile({ ...acme, threshold: 1 })], {}],
        ['top-up', () => ['2'], { rent: expect.stringMatching(/^199\d{7}$/) }],
        ['send', () => [world.requestFile({ target }), '--value', '2'], { target: expect.stringMatching(/^\d{10}$/) }],
    ])('the cost of %s balances, and is what the wallet lost', async (command, argsOf, kept) => {
        await put(Cell.EMPTY);
        const args = argsOf();
        const [sources, uses] = /^Cost: (.*)/m.exec((await run(command, ...args, '--dry-run')).stdout)[1].split(' = ');
        expect(nanotons(sources)).toBe(nanotons(uses));

        const before = await world.balanceOf(world.wallet.address);
        const { cost } = (await run(command, ...args, '--json')).json;
        expect(cost.kept).toEqual(kept);
        const spent = BigInt(cost.attached) - BigInt(cost.returned) + BigInt(cost.walletFees);
        expect(before - (await world.balanceOf(world.wallet.address))).toBe(spent);
    });

    test('a target that only keeps the value is warned of before paying', async () => {
        await put(Cell.EMPTY);
        expect((await run('send', world.requestFile({ target }), '--dry-run')).stderr).toContain('`receive() {}`');
        await put(
            contractCode('SendingTarget'),
            beginCell().storeUint(64, 8).storeAddress(world.wallet.address).endCell(),
        );
        expect((await run('send', world.requestFile({ target }), '--dry-run')).stderr).not.toContain('receive()');
        expect((await run('send', world.requestFile(), '--dry-run')).stderr).not.toContain('receive()');
    });
});

test('a name that draws nothing cannot be registered, but one on the chain is shown escaped, updated and removed', async () => {
    const hidden = { ...acme, name: 'acme\u3164' };
    expect(await run('register', world.verifierFile(hidden))).toMatchObject(failure('invisible character'));
    await world.register(world.wallet.address, hidden);
    const [, id] = /^acme\\u3164 .* id (\w{64})$/m.exec((await run('list')).stdout);
    expect((await run('update', world.verifierFile({ ...hidden, threshold: 1 }))).code).toBe(0);
    expect((await run('remove', id)).code).toBe(0);
});
