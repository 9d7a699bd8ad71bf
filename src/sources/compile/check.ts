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

/** A match if any reading of the manifest gives the code, and else what the likeliest one gave. */
export async function checkVoucher(
    content: ContentSource,
    voucher: { url: string; codeHash: Buffer },
    options: RebuildOptions,
): Promise<Check> {
    try {
        const { manifest } = await loadManifest(content, voucher);
        let likeliest: Check | undefined;
        for (const bundle of readingsOf(await loadBundle(content, manifest), manifest)) {
            const check = await checkBundle(bundle, voucher.codeHash, options).catch(couldNotRun);
            if (check.outcome === 'match') {
                return check;
            }
            likeliest ??= check;
        }
        return likeliest as Check;
    } catch (error) {
        return couldNotRun(error);
    }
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
