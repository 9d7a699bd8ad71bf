// The caller's own @ton/core and @ton/sandbox need not be ours.
import { beginCell, comment } from '@ton/core';
import { Blockchain } from '@ton/sandbox';
import { buildDescription, createRequest, VerifierRegistry } from '../../src';
import { deployTestQuorum } from '../../src/testing';
import { buildConfig, loadParams } from '../../wrappers/common/network-config';
import { testAddress } from '../support/keys';

/** The shape of another copy's object, of a class that is not ours. */
function foreign<T extends object>(original: T): T {
    return Object.assign(
        Object.create(Object.create(null, Object.getOwnPropertyDescriptors(Object.getPrototypeOf(original)))),
        original,
    );
}

test('addresses and cells of a second copy of @ton/core are accepted', () => {
    const [address, payload] = [testAddress('a'), comment('x'.repeat(300))];
    const ours = { verifierId: 1n, validUntil: 1, sender: address, target: address, payload };
    const theirs = { ...ours, sender: foreign(address), target: foreign(address), payload: foreign(payload) };
    expect(() => beginCell().storeAddress(theirs.sender)).toThrow();
    expect(() => beginCell().storeRef(theirs.payload)).toThrow();

    expect(buildDescription(theirs).equals(buildDescription(ours))).toBe(true);
    const { description } = createRequest({ ...theirs, network: 'local', registry: foreign(address), verifier: 1n });
    const { address: registry } = VerifierRegistry.createFromAddress(foreign(address));
    expect(beginCell().storeAddress(registry).storeRef(description.payload).refs).toBe(1);
});

test('a sandbox with TVM 11 is told what it lacks', async () => {
    const { blockchain, registry } = await deployTestQuorum();
    const params = loadParams(blockchain.config);
    const capabilities = params
        .get(8)
        .beginParse()
        .skip(8 + 32);
    params.set(8, beginCell().storeUint(0xc4, 8).storeUint(11, 32).storeSlice(capabilities).endCell());
    const older = await Blockchain.create({ config: buildConfig(params) });
    await expect(deployTestQuorum({ blockchain: older })).rejects.toThrow('runs TVM 11. These contracts need TVM 12');

    blockchain.setConfig(older.config);
    await expect(registry.getVerifier('test')).rejects.toThrow('exit code 6. These contracts need TVM 12');
});
