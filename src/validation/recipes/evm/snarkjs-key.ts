// A key as snarkjs writes it, on any curve.
import type { VerificationKey } from './key';

export type Json = Record<string, never>;

/** Both snarkjs's exportVerificationKey and its file. */
export function fromSnarkjs(key: object): VerificationKey {
    const {
        vk_alfa_1: early,
        vk_alpha_1: alpha = early,
        vk_beta_2: beta,
        vk_gamma_2: gamma,
        vk_delta_2: delta,
        IC,
    } = key as Json;
    // The third coordinate is 1, or 0 at infinity.
    const point = ([x, y, z]: unknown[]) => [x, y].flat().map((value) => (String(z) === '0' ? '0' : decimal(value)));
    return {
        alpha: point(alpha!),
        beta: point(beta!),
        gamma: point(gamma!),
        delta: point(delta!),
        inputs: (IC! as unknown[][]).map(point),
        commitments: [],
    };
}

export function decimal(value: unknown): string {
    // A JSON number of this size has lost its digits.
    return BigInt(
        typeof value === 'number' && !Number.isSafeInteger(value) ? 'too large' : (value as string),
    ).toString();
}
