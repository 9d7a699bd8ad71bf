import type { Command } from 'commander';

export interface NetworkOptions {
    network?: string;
    endpoint?: string;
}

export interface WriteOptions extends NetworkOptions {
    from?: string;
    dryRun?: boolean;
    emulation?: boolean;
    newRequest?: boolean;
    yes?: boolean;
    timeout?: string;
}

/** `--network` and `--endpoint`. The network has no default, so that nobody reaches mainnet by accident. */
export function withNetworkOptions(command: Command): Command {
    return command
        .addOption(command.createOption('--network <name>', 'mainnet, testnet or local').env('VERIFIER_NETWORK'))
        .addOption(
            command
                .createOption('--endpoint <url>', 'a toncenter v2 JSON-RPC URL; its key is read from TONCENTER_API_KEY')
                .env('VERIFIER_ENDPOINT'),
        );
}

/** The network's options, and those of a command that pays. */
export function withWriteOptions(command: Command): Command {
    return withNetworkOptions(command)
        .option('--from <address>', 'pay from this wallet app by a ton:// link, and not from WALLET_MNEMONIC')
        .option('--dry-run', 'emulate, show the outcome and the cost, and send nothing; --json adds the message')
        .option('--no-emulation', 'send without emulating first, for a message that the emulator cannot run')
        .option('--new-request', "give up an earlier run's link if it is still unpaid, and start afresh")
        .option('--yes', 'do not ask for confirmation on mainnet')
        .option('--timeout <time>', 'how long to wait, 10m if left out; a rerun takes up the same attempt');
}

export interface ListenOptions {
    port: string;
    host: string;
}

/** The parser of a flag that may be given several times. */
export function repeated(value: string, earlier: string[] = []): string[] {
    return [...earlier, value];
}

export function withListenOptions(command: Command): Command {
    return command
        .option('--port <number>', 'for the pages and the API; 0 takes any free port', '8090')
        .option('--host <address>', 'the address to listen on', '127.0.0.1');
}
