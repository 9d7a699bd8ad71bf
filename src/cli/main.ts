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
import { addCommand, addCommandGroup, createProgram, lazyAction } from '../terminal/command';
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

const compilers = addCommandGroup(
    program,
    'compilers',
    'list and install compilers, in a folder of their own',
    'compilers install func 0.4.4',
);
addCommand(
    compilers,
    'list [tool]',
    'show the releases that are installed, and those that can be',
    'compilers list func',
).action(lazyAction(async () => (await import('./compilers')).list));
addCommand(
    compilers,
    'install <tool> <release...>',
    'install releases, or all, checked by their hashes',
    'compilers install tolk 1.2.0',
).action(lazyAction(async () => (await import('./compilers')).install));

if (require.main === module) {
    survivePipeErrors();
    void program.parseAsync().then(exitOnceFlushed);
}
