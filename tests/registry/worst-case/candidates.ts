// The numbered names and keys among which grind.ts searches.
import { Limit } from '../../../src';
import { testKey, type TestKey } from '../../support/keys';

export function longName(index: number): string {
    return String(index).padStart(Limit.nameBytes, 'n');
}

export function signingKey(index: number): TestKey {
    return testKey(`worst-case/${index}`);
}
