// The operator's guide and Blueprint's deploy in real time, through a stand-in for each toncenter: no key, no archive.
import { Address, toNano } from '@ton/core';
import { Blockchain } from '@ton/sandbox';
import { VerifierRegistry } from '../../src';
import { emulatorConfig } from '../../src/chain/emulator/config';
import { publishConfig } from '../../src/localnet/config';
import { defaultConfig } from '../../src/localnet/default-config';
import { send } from '../support/chain';
import { testAddress } from '../support/keys';
import { startNetwork } from '../support/network';
import { blocksOf, freePorts, startShell } from './shell';

test.concurrent.each(['python', 'cpp'] as const)(
    'the guide runs through the %s toncenter',
    async (implementation) => {
        const chain = await Blockchain.create({ config: emulatorConfig(defaultConfig()).config });
        await publishConfig(chain, defaultConfig());
        const network = await startNetwork({ chain });
        const { url, calls } = await network.toncenter(implementation);
        const shell = startShell(url, await freePorts());
        try {
            const [start, ...steps] = blocksOf('docs/registry/operating.md');
            const printed = await shell.type(`${start.replace(/^verifier-registry localnet.*/m, '')}echo $WALLET`);
            const wallet = Address.parse(printed.match(/0Q[\w-]{46}/g).at(-1));
            await send(chain, { from: testAddress('faucet'), to: wallet, value: toNano(200), bounce: false });
            for (const step of steps) {
                await shell.type(step);
            }
            const blueprint = blocksOf('docs/registry/deploying.md')[0].replace('http://127.0.0.1:8081/jsonRPC', url);
            await shell.type(`cd '${process.cwd()}'; ${blueprint}`);

            expect(shell.printed.match(/Delivered: .{12}/gm)).toEqual(
                ['The registry', '"acme" is re', 'The target a', '"acme" is up', '"acme" is re', 'The registry'].map(
                    (words) => `Delivered: ${words}`,
                ),
            );
            expect(shell.printed).toContain('100 TON in all');
            const registry = chain.openContract(VerifierRegistry.createFromConfig({ stake: toNano(100) }));
            expect(await registry.getVerifiersNum()).toBe(0);
            // Two reserves and the fees are all that it cost.
            expect(Number((await chain.getContract(wallet)).balance) / 1e9).toBeCloseTo(198, 1);
            expect(calls.some(({ status }) => status === 429)).toBe(true);
        } finally {
            await shell.close();
            await network.close();
        }
    },
    600_000,
);
