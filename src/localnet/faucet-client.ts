import type { Address } from '@ton/core';
import { VerifierRegistryError } from '../../wrappers/common/errors';
import { printable } from '../input/printable';
import { checkGrant, FAUCET_METHOD } from './faucet';

const TIMEOUT_MS = 30_000;

/** Gives the new balance. It asks once, since a repeat would pay twice. Errors omit the URL, which may hold a key. */
export async function askFaucet(endpoint: string, address: Address, amount: bigint): Promise<bigint> {
    const params = { address: address.toRawString(), amount: String(checkGrant(amount)) };
    const response = await fetch(endpoint, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ jsonrpc: '2.0', id: '1', method: FAUCET_METHOD, params }),
        redirect: 'manual',
        signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch(() => {
        throw new VerifierRegistryError(
            'No local network answers; run "verifier-registry localnet", or check --endpoint',
        );
    });

    const reply: unknown = await response.json().catch(() => null);
    const { result, error } = Object(reply) as { result?: { balance?: unknown }; error?: unknown };
    if (typeof result?.balance === 'string' && /^\d+$/.test(result.balance)) {
        return BigInt(result.balance);
    }
    throw new VerifierRegistryError(
        response.status >= 500 && typeof error === 'string'
            ? `The faucet failed: ${printable(error, 200)}`
            : `The endpoint has no faucet (status ${response.status}); give the URL that "localnet" prints`,
    );
}
