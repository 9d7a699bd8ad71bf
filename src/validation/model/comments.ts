// What a result's comment says of it. Only a comment is on the chain, so these sentences are a format.
import { STEPS } from '../recipes/steps';
import type { Recipe } from './recipe';

/** What a success rests on, the strongest first. */
export const GRADES = ['rebuilt', 'key matched', 'by hand'] as const;
/** What a success rests on: a recipe that rebuilt the code, one that found it to use a key, or a person's own work. */
export type Grade = (typeof GRADES)[number];

/** What a failure refutes: one listing's own claims, or the deployed code, whoever lists it. */
export type Against = 'listing' | 'code';

/** What a recipe's success can leave open. No text here may hold "; ", which parts them in a comment. */
export const NOT_CHECKED = {
    run: 'whether its answer follows the pairing, and the known flaws, since it could not be run',
    aroundKey: 'the rest of the code, and how the key was made',
    tonKey: 'the verification key, and what the code does with it',
};
/** Earlier releases wrote this for `aroundKey`, and never ran the code with a pairing that fails. */
const EARLIER_AROUND_KEY = 'the code around the key, and how the key was made';
export const IS_CLONE = 'The address is a clone.';

const MAX_COMMENT_BYTES = 500;
const TON_KINDS = ['func', 'tolk', 'tact'];
const RECIPE_SUCCESS = /^Every step of the (\S+) recipe passed\.(?: The [^.:]+\.)*(?: Not checked: (.+)\.)?$/;
const RECIPE_FAILURE = /^Step [a-z-]+ failed: /;

/** Each of `facts` is a sentence that starts with "The". */
export function successComment(kind: Recipe['kind'], notChecked: string[] = [], facts: string[] = []): string {
    const open = notChecked.length > 0 ? [`Not checked: ${notChecked.join('; ')}.`] : [];
    const comment = [`Every step of the ${kind} recipe passed.`, ...facts, ...open].join(' ');
    return comment.length > MAX_COMMENT_BYTES
        ? successComment(kind, [...notChecked.slice(0, -2), 'more'], facts)
        : comment;
}

/** The same success in the words of earlier releases, which claim no more. A quorum of both must agree on one text. */
export function earlierWording(comment: string): string {
    return comment

        .replace(NOT_CHECKED.aroundKey, EARLIER_AROUND_KEY)
        .replace(` Not checked: ${NOT_CHECKED.tonKey}.`, '');
}

export function failureComment(step: string, finding: string, against: Against): string {
    return `Step ${step} failed: ${finding}. ${refutes(against)}`;
}

/** The sentence that ends a failure's comment. */
export function refutes(against: Against): string {
    return `This refutes the ${against}.`;
}

/** `recipe` is the kind that the listing has. A listing cannot earn a grade from a recipe that it lacks. */
export function gradeOf(comment: string, recipe: Recipe['kind'] | null): Grade {
    if (RECIPE_SUCCESS.exec(comment)?.[1] !== recipe) {
        return 'by hand';
    }
    return recipe === 'groth16-key' ? 'key matched' : 'rebuilt';
}

/** What a recipe's success says that it left open, and what that of an earlier release left open without saying. */
export function notCheckedIn(comment: string): string[] {
    const [, kind = '', open] = RECIPE_SUCCESS.exec(comment) ?? [];
    const stated = open?.split('; ') ?? (TON_KINDS.includes(kind) ? [NOT_CHECKED.tonKey] : []);
    return stated.includes(EARLIER_AROUND_KEY) ? ['whether its answer follows the pairing', ...stated] : stated;
}

/** A failure that a validator worded itself, which no recipe could find again. */
export function isOwnFinding({ success, comment }: { success: boolean; comment: string }): boolean {
    return !success && !Object.keys(STEPS).some((step) => comment.startsWith(`Step ${step} failed: `));
}

/** A recipe's failure that does not say was found in the listing's files, which anyone can supply. */
export function againstOf(comment: string): Against {
    const isOfListing = comment.endsWith(refutes('listing')) || RECIPE_FAILURE.test(comment);
    return isOfListing && !comment.endsWith(refutes('code')) ? 'listing' : 'code';
}

/** A flaw that a recipe found in the deployed code, after it had checked the code's hash. */
export function isProvenFlaw(comment: string): boolean {
    return RECIPE_FAILURE.test(comment) && againstOf(comment) === 'code';
}
