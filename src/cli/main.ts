#!/usr/bin/env node
import '../input/no-debugger';
import { addLocalnetCommands } from '../localnet/commands';
import { addDemoCommand } from '../registry/commands/demo';
import {
    addCosignerCommand,
    addGroupCommands,
    addKeyCommands,
    addRequestCommands,
} from '../registry/commands/off-chain';
import { addRegistryCommands } from '../registry/commands/on-chain';
import type { System } from '../registry/commands/system';
import { sourcesSystem } from '../sources/commands';
import { createProgram } from '../terminal/command';
import { exitOnceFlushed, survivePipeErrors } from '../terminal/output';
import { validationSystem } from '../validation/commands';

export const systems: System[] = [
    // A line for each system that is built on the registry.
    sourcesSystem,
    validationSystem,
];

export const program = createProgram();
addDemoCommand(program, systems);
addRegistryCommands(program, systems);
addLocalnetCommands(program);
addKeyCommands(program);
addGroupCommands(program);
addRequestCommands(program, systems);
addCosignerCommand(program, systems);
systems.forEach((system) => system.addCommands(program));

if (require.main === module) {
    survivePipeErrors();
    void program.parseAsync().then(exitOnceFlushed);
}
