#!/usr/bin/env node
import { addLocalnetCommands } from '../localnet/commands';
import { addKeyCommands, addRequestCommands } from '../registry/commands/off-chain';
import { addRegistryCommands } from '../registry/commands/on-chain';
import { addCommand, createProgram, lazyAction } from '../terminal/command';
import { survivePipeErrors } from '../terminal/output';
import { addValidationCommands } from '../validation/commands';
import { withListenOptions } from '../validation/commands/options';

export const program = createProgram();

withListenOptions(
    addCommand(program, 'demo [validation]', "run a verifier's life, or a validation, on an embedded chain", 'demo'),
)
    .option('--serve', 'with validation: then serve its pages and its API')
    .action(lazyAction(async () => (await import('../registry/commands/demo')).demo));

addRegistryCommands(program);
addLocalnetCommands(program);
addKeyCommands(program);
addRequestCommands(program);
addValidationCommands(program);

if (require.main === module) {
    survivePipeErrors();
    void program.parseAsync();
}
