import { InvalidInputError } from '../common/errors';

// No leading zeros: some programs read 010 as octal and others as decimal.
const OCTET = /^(0|[1-9]\d{0,2})$/;

export function ipToNumber(field: string, ip: unknown): number {
    const octets = typeof ip === 'string' ? ip.split('.') : [];
    if (octets.length !== 4 || !octets.every((octet) => OCTET.test(octet) && Number(octet) <= 255)) {
        throw new InvalidInputError(
            field,
            'must be an IPv4 address such as 203.0.113.7, with no port or leading zeros',
        );
    }
    return octets.reduce((value, octet) => value * 256 + Number(octet), 0);
}

export function numberToIp(value: number): string {
    return [24, 16, 8, 0].map((shift) => (value >>> shift) & 255).join('.');
}
