#!/usr/bin/env node
import { Command } from 'commander';

const program = new Command('verifier-registry').description('Tools for the TEP-91 verifier registry on TON.');

program
    .command('demo')
    .description("run a verifier's whole life on an embedded chain")
    .action(async () => {
        const { runRegistryDemo } = await import('../demo/registry');
        await runRegistryDemo(console.log);
    });

void program.parseAsync();
