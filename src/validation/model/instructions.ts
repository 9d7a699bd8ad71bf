import { checkText } from '../../../wrappers/common/checks';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { ValidationLimit } from '../../../wrappers/validation/constants';
import { checkVersion, parseFields, parseJson } from '../../input/json';
import { parseItems } from '../../input/shapes';
import type { Recipe } from './recipe';
import { parseRecipe } from './recipe-format';

/** How to check a deployment. `JSON.stringify` gives the text that goes on chain. */
export interface Instructions {
    /** Each allows more kinds of recipe, and more fields. */
    version: 1 | 2 | 3;
    /** In prose, for a person. */
    steps: string[];
    recipe?: Recipe;
}

const MAX_STEPS = 50;

/**
 * Checks instructions, given as JSON text or as its value. An error names the field, such as `instructions.recipe.solc`.
 *
 * @example
 * const instructions = JSON.stringify(parseInstructions({ version: 1, steps: ['Rebuild it and compare.'] }));
 */
export function parseInstructions(value: unknown): Instructions {
    const json = typeof value === 'string' ? parseJson('instructions', value) : value;
    if (typeof json !== 'object' || json === null || Array.isArray(json)) {
        throw new InvalidInputError('instructions', 'must be a JSON object with the fields version, steps, recipe');
    }
    const version = ([1, 2] as const).find((each) => each === (json as { version?: unknown }).version) ?? 3;
    checkVersion(json, version, 'instructions.version');
    const { steps, recipe } = parseFields('instructions', json, ['version', 'steps', 'recipe']);
    const instructions: Instructions = {
        version,
        steps: parseItems('instructions.steps', steps, 1, MAX_STEPS, parseStep),
    };
    if (recipe !== undefined) {
        instructions.recipe = parseRecipe('instructions.recipe', recipe, version);
    }
    checkText('instructions', JSON.stringify(instructions), 1, ValidationLimit.instructions);
    return instructions;
}

/** `null` for text that is not instructions of a version known here. The contracts take any. */
export function readInstructions(text: string): Instructions | null {
    try {
        return parseInstructions(text);
    } catch (error) {
        if (error instanceof InvalidInputError) {
            return null;
        }
        throw error;
    }
}

function parseStep(field: string, step: unknown): string {
    if (typeof step !== 'string' || step.trim() === '') {
        throw new InvalidInputError(field, 'must be text that says what to do');
    }
    return step;
}
