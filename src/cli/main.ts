#!/usr/bin/env node
import { addCommand, createProgram, lazyAction } from './command';
import { addLocalnetCommands } from './localnet-commands';
import { addKeyCommands, addRequestCommands } from './offline-commands';
import { survivePipeErrors } from './output';
import { addRegistryCommands } from './registry-commands';
import { addValidationCommands } from './validation-commands';
import { withListenOptions } from './validation-options';

export const program = createProgram();

withListenOptions(
    addCommand(program, 'demo [validation]', "run a verifier's life, or a validation, on an embedded chain", 'demo'),
)
    .option('--serve', 'with validation: then serve its pages and its API')
    .action(lazyAction(async () => (await import('./commands/demo')).demo));

addRegistryCommands(program);
addLocalnetCommands(program);
addKeyCommands(program);
addRequestCommands(program);
addValidationCommands(program);

if (require.main === module) {
    survivePipeErrors();
    void program.parseAsync();
}
