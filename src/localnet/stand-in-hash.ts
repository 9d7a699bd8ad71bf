import { createHash } from 'node:crypto';

/** 32 bytes for where a real network has a hash or a key, and this one has nothing. */
export function standInHash(...parts: (string | number)[]): Buffer {
    return createHash('sha256').update(parts.join()).digest();
}
