// Texts that go on the chain for good. Each is trimmed and normalised, so that another editor makes no other text.
import { checkText } from '../../wrappers/common/checks';
import { InvalidInputError } from '../../wrappers/common/errors';
import { parseHttpUrl } from './host';
import { printable } from './printable';

/** Text of any number of lines. With `minBytes` of 0 it may be left out. */
export function parseProse(field: string, value: unknown, minBytes: 0 | 1, maxBytes: number): string {
    const given = value ?? '';
    if (typeof given !== 'string') {
        throw new InvalidInputError(field, 'must be text in quotes');
    }
    const text = given.trim().normalize('NFC').replace(/\r\n?/g, '\n');
    if (text === '' && minBytes > 0) {
        throw new InvalidInputError(field, 'is missing or empty');
    }
    checkText(field, text, minBytes, maxBytes);
    return text;
}

/** A name or the like. */
export function parseLine(field: string, value: unknown, minBytes: 0 | 1, maxBytes: number): string {
    return checkVisible(field, parseProse(field, value, minBytes, maxBytes));
}

/** A line that may be on the chain already. Only its writer can tell, and calls `checkVisible` if it is new. */
export function parseStoredLine(field: string, value: unknown, minBytes: 0 | 1, maxBytes: number): string {
    const text = parseProse(field, value, minBytes, maxBytes);
    // No release has written these.
    return /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u.test(text) ? checkVisible(field, text) : text;
}

/** On the chain a name is for good, and one with an invisible character looks like another. */
export function checkVisible(field: string, text: string): string {
    if (printable(text) !== text) {
        throw new InvalidInputError(field, `has a control or invisible character; remove it: ${printable(text, 130)}`);
    }
    return text;
}

/** An http or https URL, as it was written. */
export function parseLink(field: string, value: unknown, minBytes: 0 | 1, maxBytes: number): string {
    const text = parseLine(field, value, minBytes, maxBytes);
    if (text !== '') {
        parseHttpUrl(field, text);
    }
    return text;
}

/** A whole number in decimal. */
export function parseCount(field: string, text: string): number {
    if (!/^\d{1,9}$/.test(text.trim())) {
        throw new InvalidInputError(field, 'must be a whole number, in digits alone');
    }
    return Number(text);
}

/** The `--salt` of a deployment. */
export function parseSalt(text: string): bigint {
    if (!/^(\d{1,20}|0x[0-9a-f]{1,16})$/i.test(text.trim())) {
        throw new InvalidInputError('--salt', 'must be a whole number from 0 to 2^64 - 1');
    }
    return BigInt(text);
}
