import { createHash, timingSafeEqual } from 'node:crypto';

/** Tests what a client offers against a secret. Hashes are of one length, so not even the secret's length shows. */
export function secretMatcher(secret: string): (offered: string) => boolean {
    const digest = (text: string) => createHash('sha256').update(text).digest();
    const expected = digest(secret);
    return (offered) => timingSafeEqual(digest(offered), expected);
}
