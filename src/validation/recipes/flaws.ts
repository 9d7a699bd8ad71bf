// The `flaws` step on an EVM chain: what running the address shows, with no file of the project.
import type { DeploymentProfile } from '../../../wrappers/validation/types';
import { Refuted } from '../../compilers/child/job';
import { toHex } from '../../input/bytes';
import type { EvmRecipe } from '../model/recipe';
import { isNamedVerifier, type MadeUpProof, selectorOf } from './child/layouts';
import type { ProbeTask } from './child/probe';
import type { Call, Entry } from './child/prober';
import { fixedPointsIn, isEquationOf, madeUpProof } from './evm/equation';
import { type FixedPoints, forgeryOf, type VerificationKey } from './evm/key';
import { codeHashOf, type EvmContract } from './evm/node';
import { inChild, recipeJob, type Run } from './run';

export const OTHER_KEY = 'the code at the address verifies proofs with another key';
const ALIAS =
    'the code takes x + r for a public input x, as the template of snarkjs 0.7.0 to 0.7.3 does, so one proof passes for other inputs';

/** One key with which a function was seen to verify. */
export interface Use {
    entry: Entry;
    points: FixedPoints;
    isOf(key: VerificationKey): boolean;
}

export interface Probed {
    /** Those whose answers follow the pairing. */
    entries: Entry[];
    uses: Use[];
    /** Why there can be no success, though nothing is refuted. */
    doubt?: string;
    /** A failure for a flaw: against the code, unless the record's hash would outlive the flaw. */
    accuse: (flaw: string, entry?: Entry) => Refuted;
}

export function entryOf(recipe?: EvmRecipe): string | undefined {
    return recipe?.kind === 'groth16-key' && recipe.entry ? selectorOf(recipe.entry) : undefined;
}

export async function probe(
    run: Run,
    profile: DeploymentProfile,
    contract: EvmContract,
    recipe?: EvmRecipe,
): Promise<Probed> {
    run.begin('flaws');
    const keyFrom = recipe?.kind === 'groth16-key' ? recipe.keyFrom : undefined;
    const isPlonk = recipe?.kind.includes('lonk') ?? false;
    const task: ProbeTask = { site: contract, proof: madeUpProof(), isPlonk, entry: entryOf(recipe), keyFrom };
    const found = await inChild<Entry[]>(run, recipeJob('probe'), task);

    function accuse(flaw: string, entry?: Entry): Refuted {
        const reads = entry?.reads ?? { ran: true, storage: false };
        const isPinned = recipe?.implementation !== undefined && codeHashOf(contract.code) === toHex(profile.codeHash);
        if (contract.route === 'proxy' && !isPinned && reads.ran) {
            return new Refuted(`in the proxy's implementation ${contract.implementation}, ${flaw}`);
        }
        // A stranger's keyFrom can give good code a bad key.
        return new Refuted(flaw, undefined, !reads.storage && !(entry?.isKeyed && entry.follows));
    }
    const entries = found.filter(({ follows }) => follows);
    const uses = entries.flatMap((entry) => entry.calls.flatMap((call) => useIn(entry, call, task.proof)));
    for (const entry of found.filter(({ reads }) => !reads.context)) {
        const keys = uses.filter((use) => use.entry === entry);
        const flaw =
            (entry.acceptsFalse &&
                (entries.length === 0 || isNamedVerifier(entry.selector)) &&
                `the function 0x${entry.selector} accepts a made-up proof`) ||
            keys.map(({ points }) => forgeryOf(points)).find(Boolean) ||
            (entry.takesAliases && keys.length > 0 && ALIAS);
        if (flaw) {
            throw accuse(flaw, entry);
        }
    }
    return { entries, uses, accuse, doubt: doubtAbout(found, uses, task) };
}

function useIn(entry: Entry, call: Call, proof: MadeUpProof): Use[] {
    const points = fixedPointsIn(call, proof);
    return points ? [{ entry, points, isOf: (key) => isEquationOf(key, call, proof) }] : [];
}

function doubtAbout(found: Entry[], uses: Use[], { entry: named }: ProbeTask): string | undefined {
    const isUsed = (entry: Entry) => (entry.isPlonk ? entry.follows : uses.some((use) => use.entry === entry));
    const isFlawed = (entry: Entry) =>
        (entry.takesAliases && !entry.isPlonk) || uses.some((use) => use.entry === entry && forgeryOf(use.points));
    if (named && !found.some(({ selector }) => selector === named)) {
        return "the recipe's entry could not be run with a proof in any known layout";
    }
    // Beside a sound function, another may use the pairing for something else.
    const matters = ({ selector, acceptsFalse }: Entry) =>
        acceptsFalse || selector === named || !found.some(isUsed) || isNamedVerifier(selector);
    const odd = found.find((entry) => (!isUsed(entry) || isFlawed(entry)) && matters(entry));
    const fault = odd?.follows
        ? 'does not give the pairing a sound Groth16 equation'
        : 'gives an answer that does not follow the pairing';
    return odd && `the function 0x${odd.selector} ${fault}`;
}

/** What the running of these functions leaves open. */
export function openAfter(entries: Entry[]): string[] {
    return [
        ...(entries.some(({ reads }) => reads.storage)
            ? ['what it reads from storage, where a key can be changed']
            : []),
        ...(entries.some(({ reads }) => reads.context) ? ['what it does in other blocks'] : []),
    ];
}
