// A stranger's code can share its cells so that spelling it out never ends, so this runs in the capped child process.
import { Cell } from '@ton/core';
import { runtime, text } from 'ton-assembly';

/** More than a page shows. */
const MAX_LENGTH = 500_000;

export function run(boc: string): string {
    return text.print(runtime.decompileCell(Cell.fromBase64(boc))).slice(0, MAX_LENGTH);
}
