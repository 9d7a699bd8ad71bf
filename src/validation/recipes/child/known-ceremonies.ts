import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';

/** The first half of the BLAKE2b-512 of each powersOfTau28_hez_final file, from 2^8 to 2^28, as snarkjs's README lists them. */
export const HERMEZ_HASHES = [
    'd6a8fb3a04feb600096c3b791f936a578c4e664d262e4aa24beed1b7a9a96aa5',
    '94f108a80e81b5d932d8e8c9e8fd7f46cf32457e31462deeeef37af1b71c2c1b',
    '6cfeb8cda92453099d20120bdd0e8a5c4e7706c2da9a8f09ccc157ed2464d921',
    '47c282116b892e5ac92ca238578006e31a47e7c7e70f0baa8b687f0a5203e28e',
    'ded2694169b7b08e898f736d5de95af87c3f1a64594013351b1a796dbee393bd',
    '58efc8bf2834d04768a3d7ffcd8e1e23d461561729beaac4e3e7a47829a1c906',
    'eeefbcf7c3803b523c94112023c7ff89558f9b8e0cf5d6cdcba3ade60f168af4',
    '982372c867d229c236091f767e703253249a9b432c1710b4f326306bfa2428a1',
    '6a6277a2f74e1073601b4f9fed6e1e55226917efb0f0db8a07d98ab01df1ccf4',
    '6247a3433948b35fbfae414fa5a9355bfb45f56efa7ab4929e669264a0258976',
    '7e6a9c2e5f05179ddfc923f38f917c9e6831d16922a902b0b4758b8e79c2ab8a',
    'bca9d8b04242f175189872c42ceaa21e2951e0f0f272a0cc54fc37193ff66486',
    '89a66eb5590a1c94e3f1ee0e72acf49b1669e050bb5f93c73b066b564dca4e0c',
    '9aef0573cef4ded9c4a75f148709056bf989f80dad96876aadeb6f1c6d062391',
    '0d64f63dba1a6f11139df765cb690da69d9b2f469a1ddd0de5e4aa628abb28f7',
    '3063a0bd81d68711197c8820a92466d51aeac93e915f5136d74f63c394ee6d88',
    'fa404d140d5819d39984833ca5ec3632cd4995f81e82db402371a4de7c2eae86',
    '0377d860cdb09a8a31ea1b0b8c04335614c8206357181573bf294c25d5ca7dff',
    '418dee4a74b9592198bd8fd02ad1aea76f9cf3085f206dfd7d594c9e264ae919',
    '10ffd99837c512ef99752436a54b9810d1ac8878d368fb4b806267bdd664b4ab',
    '55c77ce8562366c91e7cda394cf7b7c15a06c12d8c905e8b36ba9cf5e13eb37d',
];

export async function ceremonyOf(powersOfTau: string, known = HERMEZ_HASHES): Promise<string | undefined> {
    const hash = createHash('blake2b512');
    await pipeline(createReadStream(powersOfTau, { highWaterMark: 1 << 20 }), hash);
    const index = known.indexOf(hash.digest('hex').slice(0, 64));
    return index < 0 ? undefined : `Hermez's Perpetual Powers of Tau, at 2^${8 + index}`;
}
