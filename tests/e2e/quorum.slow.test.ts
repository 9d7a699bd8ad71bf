import { toNano } from '@ton/core';
import { once } from 'node:events';
import { buildForwardBody, collectSignatures, createRequest, httpSigner } from '../../src';
import { deployTestQuorum, Tally } from '../../src/testing';
import { send } from '../support/chain';
import { forkCosigner } from '../support/cosigner-process';
import { testKeys } from '../support/keys';

let backends = [];
afterAll(() => backends.forEach(({ child }) => child.kill()));

test('five co-signer processes, one dead and one answering garbage, give 3 of 5 and the registry forwards', async () => {
    const { blockchain, registry, admin, sender } = await deployTestQuorum({ name: 'acme', threshold: 3, keys: 5 });
    const { address } = registry;
    const keys = testKeys('acme', 5);
    const tally = blockchain.openContract(
        Tally.createFromConfig({ registry: address, verifier: 'acme', admin: admin.address }),
    );
    await tally.sendDeploy(sender.getSender(), toNano(1));

    backends = await Promise.all(keys.map(({ seed }, index) => forkCosigner(seed, address, { garbage: index === 1 })));
    backends[0].child.kill('SIGKILL');
    await once(backends[0].child, 'exit');

    const verifier = await registry.getVerifier('acme');
    const signers = Object.fromEntries(backends.map(({ url }) => [url, httpSigner(url)]));
    const place = {
        network: 'local',
        registry: address,
        verifier: 'acme',
        sender: sender.address,
        target: tally.address,
    } as const;
    const collect = (amount) =>
        collectSignatures(createRequest({ ...place, payload: Tally.payload(amount) }), { verifier, signers });

    const signed = await collect(42);
    expect(signed.signatures).toHaveLength(3);
    const outcome = await send(blockchain, {
        from: sender.address,
        to: address,
        body: buildForwardBody(signed, verifier),
    });
    expect(outcome.all.slice(0, 2).map(({ exitCode }) => exitCode)).toEqual([0, 0]);
    expect(await tally.getTotal()).toBe(42n);

    const { reports } = await collect(101).catch((error) => error);
    expect(reports.map(({ detail }) => detail)).toEqual([
        'could not be reached (ECONNREFUSED)',
        expect.stringContaining('its answer: is not'),
        ...Array(3).fill('refused with HTTP 403: The policy refused the request'),
    ]);
});
