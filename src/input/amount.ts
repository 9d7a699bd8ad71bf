import { InvalidInputError } from '../../wrappers/common/errors';

const DECIMALS = 9;

/** Reads an amount of TON, written in decimal, as nanotons. It never goes through a float. */
export function parseTon(field: string, text: string): bigint {
    const amount = text.trim().replace(/\s*TON$/i, '');
    if (amount.includes(',')) {
        const problem = 'has a comma, which is ambiguous: 1,000 is a thousand to some and one to others';
        throw new InvalidInputError(field, `${problem}. Write 1000 or 1.0`);
    }
    const [, whole = '', fraction = ''] = /^(\d{0,20})(?:\.(\d*))?$/.exec(amount) ?? [];
    if (whole === '' && fraction === '') {
        throw new InvalidInputError(field, 'must be an amount of TON in decimal, such as 1000 or 0.05');
    }
    if (fraction.length > DECIMALS) {
        throw new InvalidInputError(field, `has more than ${DECIMALS} decimals, and a nanoton is the least there is`);
    }
    return BigInt(whole + fraction.padEnd(DECIMALS, '0'));
}

export function parsePositiveTon(field: string, text: string): bigint {
    const amount = parseTon(field, text);
    if (amount === 0n) {
        throw new InvalidInputError(field, 'must be above 0 TON');
    }
    return amount;
}
