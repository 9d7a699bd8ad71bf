// npx blueprint run deployVerifierRegistry [stake in TON] [rent reserve in TON]
import type { NetworkProvider } from '@ton/blueprint';
import { fromNano } from '@ton/core';
import { VerifierRegistry } from '../src';
import { parseTon } from '../src/input/amount';
import { checkMainnetStake, DEFAULT_RESERVE, DEFAULT_STAKE } from '../src/operations/stake';
import { checkCoins } from '../wrappers/checks';

export async function run(provider: NetworkProvider, [stakeArgument, reserveArgument]: string[]): Promise<void> {
    const ui = provider.ui();
    const stakeText = stakeArgument ?? (await ui.input(`Stake in TON (default ${fromNano(DEFAULT_STAKE)})`));
    const stake = stakeText.trim() === '' ? DEFAULT_STAKE : parseTon('stake', stakeText);
    const reserve = reserveArgument === undefined ? DEFAULT_RESERVE : parseTon('reserve', reserveArgument);
    // An endpoint of unknown kind may well be mainnet.
    if (provider.network() === 'mainnet' || provider.network() === 'custom') {
        checkMainnetStake(stake);
    }

    const registry = provider.open(VerifierRegistry.createFromConfig({ stake }));
    if (await provider.isContractDeployed(registry.address)) {
        ui.write('This registry is already deployed, so nothing was sent.');
    } else {
        await registry.sendDeploy(provider.sender(), checkCoins('reserve', reserve));
        await provider.waitForDeploy(registry.address);
    }

    const info = await registry.getInfo();
    if (info?.stake !== stake) {
        throw new Error('The contract at the address does not report the stake that was asked for');
    }
    ui.write(`Registry:  ${registry.address.toString({ testOnly: provider.network() === 'testnet' })}`);
    ui.write(`Stake:     ${fromNano(info.stake)} TON`);
    ui.write(`Reserve:   ${fromNano(info.reserve)} TON`);
    ui.write(`Verifiers: ${info.count} of ${info.limits.verifiers}`);
}
