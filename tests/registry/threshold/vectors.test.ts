// RFC 9591, appendix E.1: FROST(Ed25519, SHA-512), through our numbering of members and our JSON.
import { ed25519 } from '@noble/curves/ed25519';
import { loadFrost } from '../../../src/registry/threshold/frost';
import * as wire from '../../../src/registry/threshold/wire';
import { verifySignature } from '../../../wrappers/common/ed25519';

const bytes = (hex: string) => Buffer.from(hex, 'hex');
const MESSAGE = bytes('74657374');
const GROUP_KEY = '15d21ccd7ee42959562fc8aa63224c8851fb3ec85a3faf66040d380fb9738673';
const SHARES = [
    '929dcc590407aae7d388761cddb0c0db6f5627aea8e217f4a033f2ec83d93509',
    'a91e66e012e4364ac9aaa405fcafd370402d9859f7b6685c07eed76bf409e80d',
    'd3cb090a075eb154e82fdb4b3cb507f110040905468bb9c46da8bdea643a9a02',
];
const SIGNERS = [
    {
        member: 1,
        randomness: [
            '0fd2e39e111cdc266f6c0f4d0fd45c947761f1f5d3cb583dfcb9bbaf8d4c9fec',
            '69cd85f631d5f7f2721ed5e40519b1366f340a87c2f6856363dbdcda348a7501',
        ],
        hiding: 'b5aa8ab305882a6fc69cbee9327e5a45e54c08af61ae77cb8207be3d2ce13de3',
        binding: '67e98ab55aa310c3120418e5050c9cf76cf387cb20ac9e4b6fdb6f82a469f932',
        share: '001719ab5a53ee1a12095cd088fd149702c0720ce5fd2f29dbecf24b7281b603',
    },
    {
        member: 3,
        randomness: [
            '86d64a260059e495d0fb4fcc17ea3da7452391baa494d4b00321098ed2a0062f',
            '13e6b25afb2eba51716a9a7d44130c0dbae0004a9ef8d7b5550c8a0e07c61775',
        ],
        hiding: 'cfbdb165bd8aad6eb79deb8d287bcc0ab6658ae57fdcc98ed12c0669e90aec91',
        binding: '7487bc41a6e712eea2f2af24681b58b1cf1da278ea11fe4e8b78398965f13552',
        share: 'bd86125de990acc5e1f13781d8e32c03a9bbd4c53539bbc106058bfd14326007',
    },
];
const SIGNATURE =
    '36282629c383bb820a88b71cae937d41f2f2adfcc3d02e55507e2fb9e2dd3cbebd9d2b0844e49ae0f3fa935161e1419aab7b47d21a37ebeae1f17d4987b3160b';

test("the RFC's commitments, shares and signature", async () => {
    const frost = await loadFrost();
    const pointOf = (hex) => ed25519.Point.BASE.multiply(BigInt(`0x${bytes(hex).reverse().toString('hex')}`)).toBytes();
    const keys = { threshold: 2, publicKey: bytes(GROUP_KEY), verifyingShares: SHARES.map(pointOf) };
    const holders = SIGNERS.map(({ member, randomness }) => {
        const [share, draws] = [bytes(SHARES[member - 1]), randomness.map(bytes)];
        return { member, share, ...frost.commit(member, share, () => draws.shift()) };
    });
    const ticket = Buffer.alloc(16);
    const sent = holders.map(({ commitment }) => wire.formatOffer({ ...commitment, ticket }));
    expect(sent).toMatchObject(SIGNERS.map(({ member, hiding, binding }) => ({ member, hiding, binding })));

    // The list's order is the collector's to choose.
    const received = sent.map((each) => wire.parseOffer('it', each)).reverse();
    const { commitments } = wire.parseSecondRound(
        'it',
        wire.formatSecondRound({ ticket, hash: Buffer.alloc(32), commitments: received }),
    );
    const answers = holders.map((holder) =>
        wire.formatSignatureShare(frost.signShare(keys, holder, commitments, MESSAGE)),
    );
    expect(answers).toEqual(SIGNERS.map(({ share }) => ({ share })));

    const shares = answers.map((each) => wire.parseSignatureShare('it', each)).reverse();
    const { signature } = frost.aggregate(keys, commitments, MESSAGE, shares) as { signature: Uint8Array };
    expect([Buffer.from(signature).toString('hex'), verifySignature(MESSAGE, signature, keys.publicKey)]).toEqual([
        SIGNATURE,
        true,
    ]);
    expect(frost.aggregate(keys, commitments, MESSAGE, [shares[0], shares[0]])).toEqual({ cheaters: [1] });
});
