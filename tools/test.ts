// Runs Jest. An argument that names a folder in tests, such as `registry`, means that folder and no other:
// as a plain pattern it would also match the path of a checkout named ton-verifier-registry.
import { run } from 'jest';
import { existsSync } from 'node:fs';
import path from 'node:path';

const TESTS = path.join(__dirname, '..', 'tests');

function asPattern(argument: string, index: number, all: string[]): string {
    const isOptionValue = /^-[^=]*$/.test(all[index - 1] ?? '');
    const isFolder = /^[\w-]+$/.test(argument) && !isOptionValue && existsSync(path.join(TESTS, argument));
    return isFolder ? `${TESTS}/${argument}/`.replace(/[.*+?^${}()|[\]]/g, '\\$&') : argument;
}

void run(process.argv.slice(2).map(asPattern));
