import { Cell } from '@ton/core';
import { readFileSync } from 'node:fs';
import path from 'node:path';

/** The compiler whose build this Jest project tests. */
export const funcVersion: string = globalThis.FUNC_VERSION;

/** The languages of the receiver library, each with what `contractCode` wants after a receiver's name. */
export const LANGUAGES = [
    ['FunC', ''],
    ['Tolk', '.tolk'],
    ['Tact', '.tact'],
];

/** A contract as compiled for this run: a name from wrappers/*.compile.ts, or of a file in tests/fixtures. */
export function contractCode(name: string) {
    return Cell.fromBoc(readFileSync(path.join(process.env.CONTRACT_BUILDS, funcVersion, `${name}.boc`)))[0];
}
