import { toNano } from '@ton/core';
import { run } from '../../scripts/deployVerifierRegistry';
import { VerifierRegistry } from '../../src';
import { createChain } from '../support/chain';

async function blueprintOver(network, typed = '') {
    const chain = await createChain();
    const wallet = await chain.treasury('deployer');
    const lines = [];
    const isContractDeployed = async (address) => (await chain.getContract(address)).accountState?.type === 'active';
    const provider = {
        network: () => network,
        sender: () => wallet.getSender(),
        open: (contract) => chain.openContract(contract),
        isContractDeployed,
        waitForDeploy: async (address) => expect(await isContractDeployed(address)).toBe(true),
        ui: () => ({ write: (line) => lines.push(line), input: async () => typed }),
    };
    return { chain, wallet, lines, deploy: (...args) => run(provider as never, args) };
}

test('deploys, funds the reserve and reads the state back; a second run sends nothing', async () => {
    const { chain, wallet, lines, deploy } = await blueprintOver('testnet');
    await deploy('2.5', '0.5');
    const { address } = VerifierRegistry.createFromConfig({ stake: toNano('2.5') });
    expect((await chain.getContract(address)).balance).toBeGreaterThan(toNano('0.499'));
    expect(lines).toEqual([
        `Registry:  ${address.toString({ testOnly: true })}`,
        'Stake:     2.5 TON',
        expect.stringMatching(/^Reserve: {3}0\.499\d+ TON$/),
        'Verifiers: 0 of 100',
    ]);

    const balance = await wallet.getBalance();
    await deploy('2.5');
    expect(await wallet.getBalance()).toBe(balance);
    expect(lines[4]).toMatch(/already deployed/);
});

test('asks for the stake when it has no argument, with 1000 TON as the default', async () => {
    const { lines, deploy } = await blueprintOver('mainnet');
    await deploy();
    expect(lines).toContain('Stake:     1000 TON');
});

test.each(['mainnet', 'custom'])('holds the stake to the mainnet range on %s', async (network) => {
    const { lines, deploy } = await blueprintOver(network);
    await expect(deploy('999.999999999')).rejects.toThrow('from 1000 to 10000 TON');
    await expect(deploy('10000.000000001')).rejects.toThrow('from 1000 to 10000 TON');
    await deploy('10000');
    expect(lines).toContain('Stake:     10000 TON');
});
