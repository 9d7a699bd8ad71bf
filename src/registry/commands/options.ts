import type { Command } from 'commander';
import type { NetworkOptions } from '../../terminal/options';

export interface RegistryOptions extends NetworkOptions {
    registry?: string;
}

export function withRegistryOption(command: Command): Command {
    return command.addOption(
        command.createOption('--registry <address>', "the registry's address").env('VERIFIER_REGISTRY'),
    );
}
