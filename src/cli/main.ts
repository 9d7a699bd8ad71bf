#!/usr/bin/env node
import { addCommand, createProgram, lazyAction } from './command';
import { addKeyCommands, addRequestCommands } from './offline-commands';
import { survivePipeErrors } from './output';
import { addRegistryCommands } from './registry-commands';
import { addValidationCommands } from './validation-commands';

export const program = createProgram();

addCommand(program, 'demo [validation]', "run a verifier's life, or a validation, on an embedded chain", 'demo').action(
    lazyAction(async () => (await import('./commands/demo')).demo),
);

addRegistryCommands(program);
addKeyCommands(program);
addRequestCommands(program);
addValidationCommands(program);

if (require.main === module) {
    survivePipeErrors();
    void program.parseAsync();
}
