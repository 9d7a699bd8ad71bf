import type { Command } from 'commander';
import { DEFAULT_PORT } from '../../chain/node/local-endpoint';
import { addCommand, lazyAction } from '../../terminal/command';
import { repeated, withNetworkOptions } from '../../terminal/options';

export function addLocalnetCommands(program: Command): void {
    addCommand(
        program,
        'localnet',
        'run a local network, and fund WALLET_MNEMONIC on it',
        'localnet --state local.chain',
    )
        .option('--port <number>', '0 takes any free port', String(DEFAULT_PORT))
        .option('--host <address>', 'the address to listen on', '127.0.0.1')
        .option('--origin <url>', 'a site whose pages may call it; repeat it for each', repeated)
        .option('--state <file>', 'keep the chain in this file between runs')
        .option('--config <file>', "a network's configuration: a BoC, or toncenter's answer to getConfigAll")
        .action(lazyAction(async () => (await import('./localnet')).localnet));

    const summary = 'make coins on a local network: 100000 TON unless you say otherwise';
    withNetworkOptions(addCommand(program, 'faucet <address> [ton]', summary, 'faucet 0Q… 500')).action(
        lazyAction(async () => (await import('./faucet')).faucet),
    );
}
