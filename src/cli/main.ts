#!/usr/bin/env node
import { Command } from 'commander';
import { addCommand, lazyAction } from './command';

const program = new Command('verifier-registry').description('Tools for the TEP-91 verifier registry on TON.');

addCommand(program, 'demo', "run a verifier's whole life on an embedded chain", 'demo').action(
    lazyAction(async () => (await import('./commands/demo')).demo),
);

void program.parseAsync();
