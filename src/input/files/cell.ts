import { existsSync } from 'node:fs';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { readInputFile } from './read';

const BOC_START = /^\s*((0x)?b5ee9c72|te6cc)/i;

/** Reads an argument that is a cell in hex or base64, or else the name of a file. */
export function readCellArgument<T>(flag: string, text: string, parse: (field: string, bytes: Buffer) => T): T {
    if (existsSync(text)) {
        return readInputFile(text, (bytes) => parse(flag, bytes));
    }
    if (!BOC_START.test(text)) {
        throw new InvalidInputError(
            flag,
            'is neither a file that exists nor a BoC in hex (b5ee9c72…) or base64 (te6c…)',
        );
    }
    return parse(flag, Buffer.from(text));
}
