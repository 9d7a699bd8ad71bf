import { InvalidInputError } from '../../../wrappers/errors';
import { runRegistryDemo } from '../../demo/registry';
import { runValidationDemo } from '../../demo/validation';
import type { Output } from '../output';

export async function demo(output: Output, name: string | undefined): Promise<void> {
    if (name !== undefined && name !== 'validation') {
        throw new InvalidInputError('demo', 'takes the word validation, or nothing');
    }
    const lines: string[] = [];
    const run = name === 'validation' ? runValidationDemo : runRegistryDemo;
    await run((text) => lines.push(...text.split('\n')));
    output.result({ lines }, lines);
}
