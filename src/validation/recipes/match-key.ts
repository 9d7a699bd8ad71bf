// The groth16-key recipe: whether the address verifies with the listed keys.
import { readFileSync } from 'node:fs';
import type { Artifact } from '../../../wrappers/validation/types';
import { Refuted } from '../../compilers/child/job';
import { MIB } from '../../compilers/limits';
import { MAX_INPUT_BYTES } from '../../input/json';
import { count } from '../../web/words';
import { NOT_CHECKED } from '../model/comments';
import type { Groth16KeyRecipe } from '../model/recipe';
import { isNamedVerifier } from './child/layouts';
import { holds } from './evm/bytecode';
import { forgeryOf, hasSameFixedPoints, missingPoints, type VerificationKey } from './evm/key';
import { parseKeys } from './evm/key-file';
import { codeAt, type EvmContract } from './evm/node';
import { entryOf, openAfter, OTHER_KEY, type Probed, type Use } from './flaws';
import { downloadAll, type Run } from './run';

const MAX_NAMED = 5;

/** Gives what was not checked. */
export async function matchKey(
    run: Run,
    contract: EvmContract,
    recipe: Groth16KeyRecipe,
    artifacts: Artifact[],
    { uses, doubt }: Probed,
): Promise<string[]> {
    const limits = { ...run.limits, downloadMiB: MAX_INPUT_BYTES / MIB };
    const [[, file]] = (await downloadAll({ ...run, limits }, artifacts)) as [[string, string]];

    run.begin('key');
    const keys = parseKeys(readFileSync(file));
    const flaw = keys.map(forgeryOf).find(Boolean);
    if (flaw) {
        // Good code holds every point of such a key too, so this is no evidence against the code.
        throw new Refuted(`in the listed key, ${flaw}`);
    }
    if (doubt) {
        throw new Error(doubt);
    }
    const codes = await linkedCodes(run, contract, recipe);
    const called = uses.filter(({ entry }) => entry.selector === (entryOf(recipe) ?? entry.selector));
    const unseen = keys.filter((key) => !called.some((use) => use.isOf(key)));
    const missing = [...new Set(unseen.flatMap((key) => missingPoints(key, codes)))];
    const isAlike = (use: Use) => keys.some((key) => hasSameFixedPoints(use.points, key));
    if (called.length > 0 && !called.some(isAlike)) {
        // Code may verify a second circuit in a function that could not be run.
        throw missing.length > 0
            ? new Refuted(OTHER_KEY)
            : new Error(
                  "the code holds the key's points, but was only seen to verify with others; name the function as the recipe's entry",
              );
    }
    if (missing.length > 0) {
        const names = missing.slice(0, MAX_NAMED).join(', ') + (missing.length > MAX_NAMED ? ' and more' : '');
        throw new Error(
            `the code lacks these points of the key: ${names}. If a linked library holds them, name it in libraries. If callers pass the key, give keyFrom`,
        );
    }
    const unlisted = uses.filter((use) => !keys.some((key) => use.isOf(key)));
    // Another function may pass a sound one its inputs in any order.
    const isMeant = ({ entry }: Use) =>
        unseen.length > 0 || entry.selector === entryOf(recipe) || isNamedVerifier(entry.selector);
    if (unlisted.filter(isAlike).some(isMeant)) {
        throw new Error("the pairing is not given the sum of the key's points and the inputs; list the whole key");
    }
    return [
        ...openKeys(
            keys,
            unseen,
            unlisted.filter((use) => !isAlike(use)),
            uses.filter((use) => !unlisted.includes(use) || !isAlike(use)),
        ),
        ...openAfter(called.map(({ entry }) => entry)),
        ...(recipe.keyFrom ? ['that callers pass this key, which another contract stores and can change'] : []),
        NOT_CHECKED.aroundKey,
    ];
}

function openKeys(keys: VerificationKey[], unseen: VerificationKey[], unlisted: Use[], uses: Use[]): string[] {
    const others = new Set(unlisted.map(({ points }) => points.delta[0])).size;
    const open = {
        [NOT_CHECKED.run]: unseen.length === keys.length,
        [`${count(unseen.length, 'listed key')} that it was not seen to use`]:
            unseen.length > 0 && unseen.length < keys.length,
        [`${count(others, 'other key')} with which it also verifies`]: others > 0,
        'which key its caller chooses': uses.some(({ entry }) => entry.calls.length > 1),
        'how the commitment is hashed': keys.some(({ commitments = [] }) => commitments.length > 0),
    };
    return Object.keys(open).filter((what) => open[what]);
}

async function linkedCodes(
    run: Run,
    { code, endpoint }: EvmContract,
    { libraries = [] }: Groth16KeyRecipe,
): Promise<string[]> {
    const unlinked = libraries.find((library) => !holds(code, BigInt(library)));
    if (unlinked) {
        throw new Error(`the code at the address is not linked to ${unlinked}; take it out of the recipe`);
    }
    return [code, ...(await Promise.all(libraries.map((library) => codeAt(run, endpoint, library))))];
}
