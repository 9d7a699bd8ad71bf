// Compiles what a verifier vouches for, trusting nobody.
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { type Examination, gradeOf, type SourcesGrade } from '../../compilers/examine/grade';
import { toHex } from '../../input/bytes';
import type { Bundle } from '../model/manifest';
import { readingsOf } from '../model/readings';
import { buildName, loadBundle, loadManifest } from '../reader/bundle';
import type { ContentSource } from '../reader/gateways';
import { mismatchOf, rebuildAs, type RebuildOptions } from './rebuild';

export interface Check extends Examination {
    outcome: 'match' | 'mismatch' | 'could-not-run';
    /** `null` unless the outcome is a match. */
    grade: SourcesGrade | null;
    compiledHash?: string;
    unused?: string[];
    detail: string;
    /** Of a match: the code, in base64. */
    boc?: string;
}

const UNGRADED = { grade: null, findings: [], asm: [] };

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
    const rebuilt = await rebuildAs(codeHash, bundle, options);
    const { findings, asm, unused, boc } = rebuilt;
    const compiled = { compiledHash: toHex(rebuilt.codeHash), unused };
    const mismatch = mismatchOf(bundle, rebuilt, codeHash);
    if (mismatch) {
        return { outcome: 'mismatch', ...UNGRADED, ...compiled, detail: `${mismatch}.` };
    }
    const detail = `${buildName(bundle)} gives this code.`;
    return { outcome: 'match', grade: gradeOf(rebuilt), findings, asm, ...compiled, detail, boc };
}

export function couldNotRun(error: unknown): Check {
    if (error instanceof VerifierRegistryError) {
        return { outcome: 'could-not-run', ...UNGRADED, detail: error.message };
    }
    throw error;
}

/** As commands and the API give it. */
export function checkView({ outcome, grade, findings, asm, compiledHash, unused, detail }: Check): Omit<Check, 'boc'> {
    return { outcome, grade, findings, asm, compiledHash, unused, detail };
}
