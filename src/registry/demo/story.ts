import { fromNano, toNano } from '@ton/core';
import { keyPairFromSeed, sign } from '@ton/crypto';
import { Blockchain } from '@ton/sandbox';
import { randomBytes } from 'node:crypto';
import { unixTime } from '../../../wrappers/common/time';
import { buildDescription } from '../../../wrappers/registry/description';
import { explainRegistryCode } from '../../../wrappers/registry/exit-codes';
import { buildIncomingMessage } from '../../../wrappers/registry/incoming';
import { parseOutgoingMessage } from '../../../wrappers/registry/outgoing';
import { verifierId } from '../../../wrappers/registry/settings';
import { Tally } from '../../../wrappers/Tally';
import { VerifierRegistry } from '../../../wrappers/VerifierRegistry';
import { receiptOf } from '../../chain/outcome/receipt';
import { DEFAULT_RESERVE, DEFAULT_STAKE } from '../operations/stake';
import { Narrator } from './narrator';

/** A verifier's whole life on the embedded chain, with fresh keys and the released contract. */
export async function runRegistryDemo(print: (line: string) => void): Promise<void> {
    const chain = await Blockchain.create({ config: 'slim' });
    const admin = await chain.treasury('admin');
    const user = await chain.treasury('user');
    const registry = chain.openContract(VerifierRegistry.createFromConfig({ stake: DEFAULT_STAKE }));
    const trusted = { registry: registry.address, verifier: 'acme', admin: admin.address };
    const receiver = chain.openContract(Tally.createFromConfig(trusted));
    const keys = Array.from({ length: 5 }, () => keyPairFromSeed(randomBytes(32)));
    const value = toNano('0.1');

    const narrator = new Narrator(print);
    narrator.nameWallet(admin.address, 'the admin');
    narrator.nameWallet(user.address, 'the user');
    narrator.nameContract(registry.address, 'the registry');
    narrator.nameContract(receiver.address, 'the receiver');

    function signedBy(signers: number) {
        const validUntil = unixTime() + 600;
        const payload = Tally.payload(42);
        const description = {
            verifierId: verifierId('acme'),
            validUntil,
            sender: user.address,
            target: receiver.address,
            payload,
        };
        const hash = buildDescription(description).hash();
        const signatures = keys
            .slice(0, signers)
            .map(({ publicKey, secretKey }) => ({ publicKey, signature: sign(hash, secretKey) }));
        return { description, signatures };
    }

    print("The verifier registry on an embedded TON chain, at the emulator's prices.");
    narrator.step(
        `Deploy a registry with a stake of ${fromNano(DEFAULT_STAKE)} TON`,
        await registry.sendDeploy(admin.getSender(), DEFAULT_RESERVE),
    );

    const backends = keys.map(({ publicKey }, index) => ({ publicKey, ip: `203.0.113.${index + 1}` }));
    const settings = { name: 'acme', url: 'https://example.org', threshold: 3, backends };
    narrator.step(
        'Register "acme", 3 of 5 keys',
        await registry.sendUpdateVerifier(admin.getSender(), { value: DEFAULT_STAKE + value, settings }),
    );

    narrator.step(
        'Deploy a receiver, which adds up the amounts that "acme" vouches for',
        await receiver.sendDeploy(user.getSender(), value),
    );

    const message = { value, ...signedBy(3) };
    narrator.step('Forward "add 42", signed by 3 keys', await registry.sendForwardMessage(user.getSender(), message));
    narrator.say(`The receiver's total is ${await receiver.getTotal()}.`);

    // The wrapper would refuse to send this one.
    const body = buildIncomingMessage({ kind: 'forwardMessage', ...signedBy(2) });
    const refused = await user.send({ to: registry.address, value, body });
    narrator.step('Try with 2 signatures', refused);
    narrator.say(explainRegistryCode(refused.transactions.map(receiptOf)[1]?.exitCode ?? 0));

    const replayed = await registry.sendForwardMessage(user.getSender(), message);
    narrator.step('Send the first message again, which the receiver bounces', replayed);
    const refund = replayed.transactions.at(-1)?.inMessage;
    const notice = refund && parseOutgoingMessage(refund.body);
    if (notice?.kind === 'forwardFailed') {
        narrator.say(`Refunded with forward_failed: ${explainRegistryCode(notice.exitCode)}`);
    }
    narrator.say(`The receiver's total is ${await receiver.getTotal()}.`);

    narrator.step(
        'Exit with the stake',
        await registry.sendRemoveVerifier(admin.getSender(), { value, verifier: 'acme' }),
    );
    const { balance } = await chain.getContract(registry.address);
    narrator.say(`${await registry.getVerifiersNum()} verifiers are left, and ${fromNano(balance)} TON for rent.`);
}
