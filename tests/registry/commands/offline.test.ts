import { beginCell } from '@ton/core';
import { mnemonicToPrivateKey } from '@ton/crypto';
import { WalletContractV4, WalletContractV5R1 } from '@ton/ton';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { readRequestFile } from '../../../src/registry/commands/request-files';
import { buildForwardBody, requestHash } from '../../../src/registry/quorum/request';
import { formatRequest } from '../../../src/registry/quorum/request-file';
import { signRequest } from '../../../src/registry/quorum/signer';
import { buildChange } from '../../../wrappers/validation/change';
import { keys, newRequest, REGISTRY, signers, verifier } from '../quorum/fixtures';
import { TON_PHRASE } from '../../signer/phrases';
import { sha256, testAddress } from '../../support/keys';
import '../../support/equality';
import { scratchFolder } from '../../support/scratch';
import { cli, failure, writeKey } from '../../support/cli';

const at = scratchFolder();
const hex = (bytes) => Buffer.from(bytes).toString('hex');
const payload = beginCell().storeUint(42, 32).endCell();
const place = { VERIFIER_NETWORK: 'testnet', VERIFIER_REGISTRY: REGISTRY.toString() };
const parties = ['--sender', testAddress('sender').toRawString(), '--target', testAddress('target').toString()];
const request = (file, ...flags) =>
    cli(['request', at(file), '--verifier', 'acme', ...parties, '--payload', hex(payload.toBoc()), ...flags], place);
const signersOf = (file) => readRequestFile(at(file)).signatures.map(({ publicKey }) => hex(publicKey));

function save(file, content = newRequest()) {
    writeFileSync(at(file), formatRequest(content));
    return at(file);
}

/** Runs `action` with a stream in place of standard input. */
async function withInput(typed, isTTY, action) {
    const input = Object.assign(new PassThrough().end(typed), { isTTY });
    const original = Object.getOwnPropertyDescriptor(process, 'stdin');
    Object.defineProperty(process, 'stdin', { value: input, configurable: true });
    try {
        return await action();
    } finally {
        Object.defineProperty(process, 'stdin', original);
    }
}

describe('keygen', () => {
    test('prints the public key of a new private file, and never replaces it', async () => {
        const { stdout, stderr } = await cli(['keygen', at('a.key'), '--network', 'Testnet']);
        const content = readFileSync(at('a.key'), 'utf8');
        expect(stdout + stderr).not.toContain(JSON.parse(content).privateKey);
        expect(statSync(at('a.key')).mode & 0o777).toBe(0o600);
        const { json } = await cli(['address', at('a.key'), '--json']);
        expect(json).toEqual({ network: 'testnet', publicKey: stdout.trim(), encrypted: false });

        expect((await cli(['keygen', at('b.key')], place)).stdout).not.toBe(stdout);
        expect(await cli(['keygen', at('a.key')], place)).toMatchObject(failure('already exists'));
        expect(await request('a.key', '--force')).toMatchObject(failure('is a key file'));
        expect(await cli(['merge', at('a.key'), save('r'), '--force'])).toMatchObject(failure('is a key file'));
        expect(await cli(['sign', at('a.key'), '--key', at('a.key')])).toMatchObject(failure('is a key file'));
        expect(readFileSync(at('a.key'), 'utf8')).toBe(content);
    });

    test('takes a passphrase that is typed unseen, and sign takes it from the environment', async () => {
        const made = await withInput('open sesame\ropen sesame\r', true, () =>
            cli(['keygen', at('key'), '--encrypt'], place),
        );
        expect(made.stdout + made.stderr).not.toContain('sesame');
        const sign = (env) => withInput('', false, () => cli(['sign', save('r'), '--key', at('key')], env));
        expect(await sign({})).toMatchObject(failure('no terminal to ask on; set VERIFIER_PASSPHRASE'));
        await sign({ VERIFIER_PASSPHRASE: 'open sesame' });
        expect(signersOf('r')).toEqual([made.stdout.trim()]);
    });

    test('encrypts whenever VERIFIER_PASSPHRASE is set', async () => {
        await cli(['keygen', at('key')], { ...place, VERIFIER_PASSPHRASE: 'secret' });
        expect((await cli(['address', at('key')])).stdout).toMatch(/Passphrase: +yes/);
    });

    test.each([
        ['one\rtwo\r', 'not the same twice'],
        ['\r\r', 'is empty'],
        ['one\r\u0003', 'was not given'],
    ])('writes nothing when %j is typed', async (typed, reason) => {
        const result = await withInput(typed, true, () => cli(['keygen', at('key'), '--encrypt'], place));
        expect(result).toMatchObject(failure(reason));
        expect(existsSync(at('key'))).toBe(false);
    });
});

describe('address', () => {
    test.each([
        ['mainnet', -239],
        ['testnet', -3],
    ])('gives the wallets that @ton/ton does on %s', async (network, networkGlobalId) => {
        const { publicKey } = await mnemonicToPrivateKey(TON_PHRASE.split(' '));
        const format = { bounceable: false, testOnly: network !== 'mainnet' };
        const v4R2 = WalletContractV4.create({ workchain: 0, publicKey }).address.toString(format);
        const v5R1 = WalletContractV5R1.create({ publicKey, walletId: { networkGlobalId } }).address.toString(format);
        const { json } = await cli(['address', hex(publicKey), '--network', network, '--offline', '--json']);
        expect(json.wallets).toEqual({ v4R2, v5R1 });
        const own = await cli(['address', '--network', network, '--offline'], {
            WALLET_MNEMONIC: TON_PHRASE,
            WALLET_VERSION: 'v5r1',
        });
        expect(own.stdout).toBe(`${v5R1}\n`);
    });

    test('says what it needs, and does not repeat a phrase', async () => {
        expect(await cli(['address'], place)).toMatchObject(failure('set WALLET_MNEMONIC'));
        expect(await cli(['address', hex(keys[0].publicKey)])).toMatchObject(failure('--network: must be'));
        const pasted = await cli(['address', TON_PHRASE], place);
        expect(pasted).toMatchObject(failure('neither a file that exists nor a public key'));
        expect(pasted.stderr).not.toContain(TON_PHRASE);
    });
});

describe('request', () => {
    const NOW = 1_800_000_000;
    beforeEach(() => jest.spyOn(Date, 'now').mockReturnValue(NOW * 1000));
    afterEach(() => jest.restoreAllMocks());

    test.each([
        ['binary', payload.toBoc()],
        ['UTF-16', Buffer.from(`\uFEFF${payload.toBoc().toString('base64')}\r\n`, 'utf16le')],
    ])('takes a payload from a file in %s', async (_, content) => {
        writeFileSync(at('payload'), content);
        await request('r', '--payload', at('payload'), '--valid-for', '2m');
        expect(readRequestFile(at('r'))).toEqual(newRequest({ validUntil: NOW + 120 }));
    });

    test('is shown by inspect, with the time left', async () => {
        await request('r');
        const { stdout } = await cli(['inspect', at('r')]);
        const addresses = ['registry', 'sender', 'target'].map((name) =>
            testAddress(name).toString({ testOnly: true, bounceable: name !== 'sender' }),
        );
        const hashes = [sha256('acme'), payload.hash(), requestHash(newRequest())].map(hex);
        [...addresses, ...hashes, 'x{0000002A}', '(10 min left)'].forEach((part) => expect(stdout).toContain(part));

        jest.mocked(Date.now).mockReturnValue((NOW + 661) * 1000);
        expect((await cli(['inspect', at('r')])).stdout).toContain('expired 1 min 1 s ago');
        expect((await cli(['inspect', at('r'), '--json'])).json.secondsLeft).toBe(-61);
        expect((await request('r', '--valid-for', '2h')).stdout).toContain('only in its last 15 min');
    });

    test('is shown with the result in it, when its payload is a validation', async () => {
        const change = {
            kind: 'validate',
            deployment: 1n,
            success: false,
            comment: 'other code',
            bounties: [],
        } as const;
        const { stdout } = await cli(['inspect', save('v', newRequest({ payload: buildChange(change) }))]);
        expect(stdout).toMatch(/To a validation record: .*"success":false.*"comment":"other code"/);
        expect((await cli(['inspect', save('r')])).stdout).not.toContain('validation');
    });

    test("takes a backend's ready-made message, unless it is a refusal or stale", async () => {
        const signed = await signRequest(newRequest(), signers[0]);
        const boc = buildForwardBody(signed, { ...verifier, threshold: 1 }).toBoc();
        const from = (source, file) => cli(['request', at(file), '--forward-message', source], place);
        writeFileSync(at('answer'), JSON.stringify({ msgCell: boc }));
        await from(at('answer'), 'a');
        await from(boc.toString('base64'), 'b');
        expect([readRequestFile(at('a')), readRequestFile(at('b'))]).toEqual([signed, signed]);

        writeFileSync(at('refusal'), '{ "compileResult": { "result": "not_similar" } }');
        expect(await from(at('refusal'), 'c')).toMatchObject(failure('has no msgCell'));
        jest.mocked(Date.now).mockReturnValue((NOW + 601) * 1000);
        expect(await from(at('answer'), 'c')).toMatchObject(failure('expired 1 s ago'));
    });

    test('refuses bad input by its flag, and writes nothing', async () => {
        expect(await request('r', '--payload', 'payload.bok')).toMatchObject(failure('--payload: is neither a file'));
        expect(await request('r', '--valid-for', '8d')).toMatchObject(failure('--valid-for: must be'));
        expect((await request('r', '--target', 'EQ', '--json')).json.error.field).toBe('--target');
        const bare = await cli(['request', at('r'), ...parties], place);
        expect(bare).toMatchObject(failure('--verifier, --payload or --comment: must be given'));
        expect(existsSync(at('r'))).toBe(false);
    });

    test('replaces a file of another kind only with --force', async () => {
        writeFileSync(at('notes'), 'mine');
        expect(await request('notes')).toMatchObject(failure('is not a request file'));
        expect(readFileSync(at('notes'), 'utf8')).toBe('mine');
        await request('notes', '--force');
        expect(readRequestFile(at('notes'))).toEqual(newRequest());
    });
});

describe('sign and merge', () => {
    const sign = (file, index, network?) =>
        cli(['sign', at(file), '--key', writeKey(at('key'), keys[index].seed, network)]);

    test('gather the signatures of copies, and keep those that the output had', async () => {
        const unsigned = newRequest();
        for (const [index, file] of ['a', 'b', 'c'].entries()) {
            save(file, unsigned);
            expect((await sign(file, index)).stdout).toContain(hex(requestHash(unsigned)));
        }
        expect((await sign('a', 0)).stderr).toContain('was already signed');
        await cli(['merge', at('a'), at('b'), at('c'), at('b')]);
        expect(signersOf('a')).toEqual(keys.slice(0, 3).map(({ publicKey }) => hex(publicKey)));

        const mixed = await cli(['merge', at('out'), at('a'), save('other', newRequest({ verifier: 'other' }))]);
        expect(mixed).toMatchObject(failure(`${at('other')}: is another request than ${at('a')}`));
    });

    test('sign refuses a key of another network, and an expired request', async () => {
        save('live');
        save('old', newRequest({ validUntil: 5 }));
        expect(await sign('live', 0, 'mainnet')).toMatchObject(failure('is a key for mainnet'));
        expect(await sign('old', 0)).toMatchObject(failure('expired'));
        expect([signersOf('live'), signersOf('old')]).toEqual([[], []]);
    });
});
