import { toNano } from '@ton/core';
import { randomBytes } from 'node:crypto';
import { Price } from '../../../wrappers/Price';
import { receiptOf } from '../../chain/outcome/receipt';
import { ed25519Key } from '../../signer/ed25519';
import type { RunningServer } from '../../web/http';
import { startCosigner } from '../cosigner/cosigner';
import { httpReader, requestMedian } from '../feed/collect';
import type { Feed } from '../feed/feed';
import { collectSignatures, type QuorumError } from '../quorum/collect';
import { httpSigner } from '../quorum/http-signer';
import { keySigner } from '../quorum/signer';
import { deployTestQuorum } from '../test-quorum';
import { Narrator } from './narrator';

const [NETWORK, VERIFIER, THRESHOLD, TOPIC] = ['local', 'acme', 3, 'TON/USD'] as const;
/** In millionths of a dollar. The fourth backend lies. */
const PRICES = [5_431_000n, 5_428_500n, 5_433_200n, 9_000_000n, 5_430_100n];

/** Five co-signers on loopback read a price, and a contract gets the median. */
export async function runFeedDemo(print: (line: string) => void): Promise<void> {
    const narrator = new Narrator(print);
    print(`A price feed on an embedded TON chain, with ${THRESHOLD} of ${PRICES.length} backends.`);
    const quorum = await deployTestQuorum({ name: VERIFIER });
    const { blockchain, registry, admin, sender } = quorum;
    const seeds = PRICES.map(() => randomBytes(32));
    const backends = seeds.map((seed) => ({ publicKey: ed25519Key(seed).publicKey, ip: '127.0.0.1' }));
    const verifier = { name: VERIFIER, url: '', threshold: THRESHOLD, backends };
    await registry.sendUpdateVerifier(admin.getSender(), { value: toNano(1), settings: verifier });

    const place = { network: NETWORK, registry: registry.address, verifier: VERIFIER };
    const price = blockchain.openContract(Price.createFromConfig({ ...place, admin: admin.address }));
    await price.sendDeploy(admin.getSender(), toNano('0.1'));
    narrator.nameContract(registry.address, 'the registry');
    narrator.nameContract(price.address, 'the price contract');
    narrator.nameWallet(sender.address, 'the sender');

    const message: Feed['message'] = (median) => ({ target: price.address, payload: Price.payload(median) });
    const servers: RunningServer[] = [];
    try {
        for (const [index, seed] of seeds.entries()) {
            const own = { signer: keySigner(seed, NETWORK), feed: { read: () => PRICES[index], message } };
            const readVerifier = () => registry.getVerifier(VERIFIER);
            servers.push(await startCosigner({ ...place, ...own, port: 0, readVerifier, log() {} }));
        }
        const each = <T>(open: (url: string) => T) =>
            Object.fromEntries(servers.map(({ url }, index) => [`backend ${index + 1}`, open(url)]));

        narrator.step(`Each backend reads ${TOPIC} for itself, and signs its reading`);
        const asking = { sender: sender.address, topic: TOPIC, feed: { message }, members: verifier };
        const median = await requestMedian({ ...place, ...asking, readers: each(httpReader) });
        median.reports.forEach(({ name, detail }) => narrator.say(`${name} ${detail}`));
        narrator.say(`The median of those that are used is ${median.value}.`);

        narrator.step('A dishonest collector asks for 0.1% more, with the same readings');
        const collecting = { verifier, signers: each(httpSigner) };
        const description = {
            ...median.request.description,
            ...message({ ...median, value: (median.value * 1001n) / 1000n }),
        };
        const result = await collectSignatures({ ...median.request, description }, collecting).then(
            () => 'It was signed.',
            (error: QuorumError) => error.message,
        );
        result.split('\n').forEach((line) => narrator.say(line));

        const signed = await collectSignatures(median.request, collecting);
        const sent = await quorum.forward(signed, toNano('0.05'));
        narrator.step('The backends sign the true median, and the registry forwards it', sent);
        narrator.step('The same message comes again, and is refunded', await quorum.forward(signed, toNano('0.05')));
        const [inRegistry, inPrice] = sent.transactions
            .slice(1)
            .map((step) => receiptOf(step).gas.toLocaleString('en-US'));
        print(
            `\nThe contract holds ${(await price.getPrice())?.value}. That took ${inRegistry} gas in the registry, and ${inPrice} in the contract.`,
        );
    } finally {
        await Promise.all(servers.map((server) => server.close()));
    }
}
