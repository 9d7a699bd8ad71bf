// Libraries differ on unusual ed25519 signatures. The local check has to side with TVM on each.
import { bytesToNumberLE, numberToBytesLE } from '@noble/curves/abstract/utils';
import { ed25519 } from '@noble/curves/ed25519';
import { sha512 } from '@noble/hashes/sha2';
import { toNano } from '@ton/core';
import crypto from 'node:crypto';
import {
    BackendSignature,
    buildDescription,
    buildIncomingMessage,
    ExitCode,
    type MessageDescription,
    Op,
    verifierId,
} from '../../../src';
import { verifySignature } from '../../../wrappers/common/ed25519';
import { onRuntime, RUNTIMES } from '../../signer/runtimes';
import { bits, rawBody } from '../../support/raw-cells';
import { deployRegistry, RegistryFixture, SENDER, STAKE } from '../../support/registry';
import {
    invalid,
    keyTree,
    OFF_CURVE_KEY,
    recordingSender,
    SMALL_ORDER_KEYS,
    uncheckedSettings,
} from '../../wrappers/helpers';

const { Point } = ed25519;
const { Fn, BASE, ZERO } = Point;
const encode = (point) => Buffer.from(point.toBytes());

const ORDER_8 = Point.fromHex(SMALL_ORDER_KEYS[4]);
const SECRET = 0x5ec2e7n;
const KEY = encode(BASE.multiply(SECRET));
const MIXED_KEY = encode(BASE.multiply(SECRET).add(ORDER_8));
/** y = 3 + p, which stands for a point of large order. */
const NON_CANONICAL_KEY = Buffer.from(`f0${'ff'.repeat(30)}7f`, 'hex');

let fixture: RegistryFixture;
let description: MessageDescription;
let hash: Buffer;

beforeAll(async () => {
    fixture = await deployRegistry();
    const keys = keyTree([KEY, MIXED_KEY, NON_CANONICAL_KEY, OFF_CURVE_KEY, ...SMALL_ORDER_KEYS]);
    const { bits: fields, refs } = uncheckedSettings('odd', keys);
    const body = rawBody(Op.updateVerifier, bits(verifierId('odd'), 256), ...refs)
        .asBuilder()
        .storeBits(fields);
    await fixture.sendBody(body.endCell(), { value: STAKE + toNano(1) });
    description = fixture.describe('odd');
    hash = buildDescription(description).hash();
});

/** s = nonce + k × secret, where k is the hash of `r`, the key and the message. */
function signWith(publicKey: Buffer, secret: bigint, nonce: bigint, r: Buffer) {
    const k = Fn.create(bytesToNumberLE(sha512(Buffer.concat([r, publicKey, hash]))));
    return { k, publicKey, signature: Buffer.concat([r, numberToBytesLE(Fn.create(nonce + k * secret), 32)]) };
}

/** Signs with `torsion` added to R, and with the first nonce whose k is `kMod8` modulo 8. */
function sign(publicKey: Buffer, { secret = SECRET, torsion = ZERO, kMod8 = 0n } = {}) {
    for (let nonce = 1n, point = BASE; ; nonce++, point = point.add(BASE)) {
        const signed = signWith(publicKey, secret, nonce, encode(point.add(torsion)));
        if (signed.k % 8n === kMod8) {
            return signed;
        }
    }
}

function withS(change: (s: bigint) => bigint, { publicKey, signature } = sign(KEY)) {
    const s = numberToBytesLE(change(bytesToNumberLE(signature.subarray(32))), 32);
    return { publicKey, signature: Buffer.concat([signature.subarray(0, 32), s]) };
}

async function expectVerdict(signed: BackendSignature, valid: boolean) {
    const body = buildIncomingMessage({ kind: 'forwardMessage', description, signatures: [signed] });
    const { exitCode } = await fixture.sendBody(body, { from: SENDER });
    expect(exitCode).toBe(valid ? 0 : ExitCode.quorumNotMet);
    for (const runtime of RUNTIMES) {
        const verdict = onRuntime(runtime, () => verifySignature(hash, signed.signature, signed.publicKey));
        expect({ runtime, verdict }).toEqual({ runtime, verdict: valid });
    }
}

test.each([
    ['an honest signature', true, () => sign(KEY)],
    ['s + 1', false, () => withS((s) => s + 1n)],
    ['s + L', false, () => withS((s) => s + Fn.ORDER)],
    ['s + 8L, which sets the top bit', false, () => withS((s) => s + 8n * Fn.ORDER)],
    ['R with a part of order 8', false, () => sign(KEY, { torsion: ORDER_8 })],
    ['R with a part of order 2', false, () => sign(KEY, { torsion: ORDER_8.multiply(4n) })],
    ['R off the curve', false, () => signWith(KEY, SECRET, 1n, OFF_CURVE_KEY)],
    ['R = 0', true, () => signWith(KEY, SECRET, 0n, encode(ZERO))],
    ['R = 0 with a sign bit', false, () => signWith(KEY, SECRET, 0n, Buffer.from(`01${'00'.repeat(30)}80`, 'hex'))],
    ['R = 0 with y = 1 + p', false, () => signWith(KEY, SECRET, 0n, Buffer.from(`ee${'ff'.repeat(30)}7f`, 'hex'))],
    ['a mixed-order key, where k clears the small part', true, () => sign(MIXED_KEY)],
    ['a mixed-order key, where k does not', false, () => sign(MIXED_KEY, { kMod8: 4n })],
    ['a mixed-order key, where R cancels it', true, () => sign(MIXED_KEY, { torsion: ORDER_8, kMod8: 7n })],
    ['a key off the curve', false, () => sign(OFF_CURVE_KEY, { secret: 0n })],
    ['a non-canonical key of large order', false, () => sign(NON_CANONICAL_KEY, { secret: 0n })],
])('%s: valid is %s', (_, valid, makeSignature) => expectVerdict(makeSignature(), valid));

test('s = 0 is valid where it fits, and s = L in its place is not', async () => {
    const signed = signWith(encode(ZERO), 0n, 0n, encode(ZERO));
    await expectVerdict(signed, true);
    await expectVerdict(
        withS(() => Fn.ORDER, signed),
        false,
    );
});

test.each(SMALL_ORDER_KEYS.map((key) => [key.toString('hex'), key]))(
    'anyone can sign for %s, so the wrapper does not send that signature',
    async (_, publicKey) => {
        const forged = sign(publicKey, { secret: 0n });
        await expectVerdict(forged, true);

        const via = recordingSender(SENDER);
        const options = { value: toNano(1), description, signatures: [forged] };
        await expect(fixture.registry.sendForwardMessage(via, options)).rejects.toEqual(
            invalid('signatures[0].publicKey', /small-order/),
        );
        expect(via.sent).toEqual([]);
    },
);

test.each(RUNTIMES)('a wrong length is false with %s', (runtime) => {
    // With s = 0, a signature reads as the same numbers with zeros cut from its end or added to it.
    const { signature, publicKey } = signWith(encode(ZERO), 0n, 0n, encode(ZERO));
    const verify = (signatureLength, keyLength) =>
        onRuntime(runtime, () =>
            verifySignature(hash, Buffer.concat([signature], signatureLength), Buffer.concat([publicKey], keyLength)),
        );
    expect(verify(64, 32)).toBe(true);
    expect([0, 32, 63, 65].map((length) => verify(length, 32))).toEqual([false, false, false, false]);
    expect([0, 31, 33].map((length) => verify(64, length))).toEqual([false, false, false]);
});

test('an honest signature is accepted by node:crypto, where there is one', () => {
    const verify = jest.spyOn(crypto, 'verify');
    expect(verifySignature(hash, sign(KEY).signature, KEY)).toBe(true);
    expect(verify.mock.results).toEqual([{ type: 'return', value: true }]);
    verify.mockRestore();
});

test("noble's strict check passes a signature that TVM refuses, which is why the wrappers have their own", () => {
    const { signature } = sign(KEY, { torsion: ORDER_8 });
    expect(ed25519.verify(signature, hash, KEY, { zip215: false })).toBe(true);
});
