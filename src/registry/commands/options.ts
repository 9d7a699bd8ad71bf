import { type Command, Option } from 'commander';
import { type NetworkOptions, repeated } from '../../terminal/options';

export interface RegistryOptions extends NetworkOptions {
    registry?: string;
}

export function withRegistryOption(command: Command): Command {
    return command.addOption(
        command.createOption('--registry <address>', "the registry's address").env('VERIFIER_REGISTRY'),
    );
}

/** Which co-signers to ask. */
export interface SignerOptions {
    url?: string[];
    port?: string;
    allowPrivate?: true;
    group?: string[];
    tokens?: string;
}

export function withSignerUrls(command: Command): Command {
    return command
        .option('--url <url>', 'a co-signer, which is sent COSIGNER_TOKEN; repeat it for each', repeated)
        .option('--tokens <file>', 'in place of COSIGNER_TOKEN: a JSON object with a token for each URL')
        .option(
            '--group <file>',
            'those co-signers are the members of this group; of several, the listed one signs',
            repeated,
        );
}

export function withSignerOptions(command: Command): Command {
    return withSignerUrls(command)
        .addOption(new Option('--port <number>', 'ask each registered IP address on this port').conflicts('url'))
        .option('--allow-private', 'with --port, also ask loopback and private addresses');
}
