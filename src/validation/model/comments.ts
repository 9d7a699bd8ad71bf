// What a result's comment says of it. Only a comment is on the chain, so these sentences are a format.
import type { Recipe } from './recipe';

/** What a success rests on, the strongest first. */
export const GRADES = ['rebuilt', 'key matched', 'by hand'] as const;
/** What a success rests on: a recipe that rebuilt the code, one that only found a key in it, or a person's own work. */
export type Grade = (typeof GRADES)[number];

/** What a failure refutes: one listing's own claims, or the deployed code, whoever lists it. */
export type Against = 'listing' | 'code';

const RECIPE_GRADES: Record<Recipe['kind'], Grade> = {
    'groth16-solidity': 'rebuilt',
    'groth16-key': 'key matched',
    func: 'rebuilt',
    tolk: 'rebuilt',
    tact: 'rebuilt',
};
const RECIPE_SUCCESS = /^Every step of the (\S+) recipe passed\.(?: Not checked: .+\.)?$/;
const RECIPE_FAILURE = /^Step [a-z-]+ failed: /;

export function successComment(kind: Recipe['kind'], notChecked: string[] = []): string {
    return `Every step of the ${kind} recipe passed.${notChecked.length > 0 ? ` Not checked: ${notChecked.join('; ')}.` : ''}`;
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
    return recipe && RECIPE_SUCCESS.exec(comment)?.[1] === recipe ? RECIPE_GRADES[recipe] : 'by hand';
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
