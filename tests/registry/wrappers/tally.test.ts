import { toNano } from '@ton/core';
import { readFileSync } from 'node:fs';
import { InvalidInputError } from '../../../src';
import { deployTestQuorum, Tally } from '../../../src/testing';
import { compileFunc, readSource } from '../../../tools/func';
import { createChain } from '../../support/chain';
import { contractCode } from '../../support/code';
import { testAddress } from '../../support/keys';
import { loadSchema } from '../../support/tlb';

async function deployTally(options = {}) {
    const quorum = await deployTestQuorum({ blockchain: await createChain(), ...options });
    const config = { registry: quorum.registry.address, verifier: quorum.verifierId, admin: quorum.admin.address };
    const tally = quorum.blockchain.openContract(Tally.createFromConfig(config));
    await tally.sendDeploy(quorum.sender.getSender(), toNano(1));
    return { quorum, tally };
}

test('the test quorum signs for the example receiver, whose cells follow the schema', async () => {
    const { quorum, tally } = await deployTally({ threshold: 3, keys: 5 });
    const message = quorum.sign({ target: tally.address, payload: Tally.payload(5) });
    expect(message.signatures).toHaveLength(3);
    await quorum.forward(message);
    await quorum.forward(quorum.sign({ ...message.description, sender: testAddress('other') }), toNano('0.1'));
    expect(await quorum.blockchain.openContract(Tally.createFromAddress(tally.address)).getTotal()).toBe(10n);

    const schema = loadSchema('receiver.tlb');
    const { accountState } = await quorum.blockchain.getContract(tally.address);
    const storage = schema.decode('TallyStorage', accountState.state.data);
    expect(storage).toMatchObject({ total: 10n, verifier_id: quorum.verifierId, capacity: 1000, guard: { count: 2 } });
    expect(schema.decode('TallyPayload', Tally.payload(5))).toMatchObject({ amount: 5 });
});

test('a second test quorum joins the same registry, and the receiver does not listen to it', async () => {
    const { quorum, tally } = await deployTally();
    const other = await deployTestQuorum({ blockchain: quorum.blockchain, name: 'other' });
    await other.forward(other.sign({ target: tally.address, payload: Tally.payload(5) }));
    expect(await quorum.registry.getVerifiersNum()).toBe(2);
    expect(await tally.getTotal()).toBe(0n);
});

test('refuses a capacity that the guard cannot count', () => {
    const config = { registry: testAddress('registry'), verifier: 'acme', admin: testAddress('admin') };
    expect(() => Tally.createFromConfig({ ...config, capacity: 65_536 })).toThrow(InvalidInputError);
});

test('the package embeds the example as compiled', () => {
    const config = { registry: testAddress('registry'), verifier: 'acme', admin: testAddress('admin') };
    expect(Tally.createFromConfig(config).init.code.equals(contractCode('Tally'))).toBe(true);
});

test("the receiver in the docs compiles beside Blueprint's standard stdlib.fc", async () => {
    const template = 'node_modules/@ton/blueprint/dist/templates/func/common/contracts/imports/stdlib.fc.template';
    const files = {
        // A template's first line is the name of the file to write.
        'contracts/imports/stdlib.fc': readSource(template).replace(/.*/, ''),
        'contracts/mine.fc': /```func\n(.*?)```/s.exec(readFileSync('docs/registry/receivers.md', 'utf8'))[1],
        'node_modules/ton-verifier-registry/contracts/lib/receiver.fc': readSource('contracts/lib/receiver.fc'),
    };
    const code = await compileFunc(['contracts/mine.fc'], 'current', (file) => files[file]);
    expect(code.refs.length).toBeGreaterThan(0);
});
