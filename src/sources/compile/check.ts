// Compiles what a verifier vouches for, trusting nobody.
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { toHex } from '../../input/bytes';
import type { Bundle } from '../model/manifest';
import { readingsOf } from '../model/readings';
import { buildName, loadBundle, loadManifest } from '../reader/bundle';
import type { ContentSource } from '../reader/gateways';
import { decoyIn, mismatchOf, rebuild, type RebuildOptions } from './rebuild';

export interface Check {
    outcome: 'match' | 'mismatch' | 'could-not-run';
    compiledHash?: string;
    unused?: string[];
    detail: string;
}

export function checkVoucher(
    content: ContentSource,
    voucher: { url: string; codeHash: Buffer },
    options: RebuildOptions,
): Promise<Check> {
    async function checkEachReading() {
        const { manifest } = await loadManifest(content, voucher);
        const [first, ...others] = readingsOf(await loadBundle(content, manifest), manifest);
        const checkOne = (bundle: Bundle) => checkBundle(bundle, voucher.codeHash, options).catch(couldNotRun);
        let best = await checkOne(first);
        for (const bundle of others) {
            const next = best.outcome === 'match' ? best : await checkOne(bundle);
            best = next.outcome === 'match' ? next : best;
        }
        return best;
    }
    return checkEachReading().catch(couldNotRun);
}

async function checkBundle(bundle: Bundle, codeHash: Buffer, options: RebuildOptions): Promise<Check> {
    const rebuilt = await rebuild(bundle, options);
    const [mismatch, decoy] = [mismatchOf(bundle, rebuilt, codeHash), decoyIn(rebuilt)];
    const warning = decoy ? ` Warning: ${decoy}, and that text may say anything.` : '';
    return {
        outcome: mismatch ? 'mismatch' : 'match',
        compiledHash: toHex(rebuilt.codeHash),
        unused: rebuilt.unused,
        detail: mismatch ? `${mismatch}.` : `${buildName(bundle)} gives this code.${warning}`,
    };
}

function couldNotRun(error: unknown): Check {
    if (error instanceof VerifierRegistryError) {
        return { outcome: 'could-not-run', detail: error.message };
    }
    throw error;
}
