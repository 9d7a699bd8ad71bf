import { InvalidInputError } from '../../wrappers/common/errors';

export function checkInRange(field: string, value: unknown, min: number, max: number): number {
    if (typeof value !== 'number' || !Number.isInteger(value) || value < min || value > max) {
        throw new InvalidInputError(field, `must be a whole number from ${min} to ${max}`);
    }
    return value;
}
