import { type Address, type Cell, toNano } from '@ton/core';
import { keyPairFromSeed, sha256_sync, sign } from '@ton/crypto';
import { Blockchain, type SandboxContract, type SendMessageResult, type TreasuryContract } from '@ton/sandbox';
import { checkAddress } from '../../wrappers/common/checks';
import { VerifierRegistryError } from '../../wrappers/common/errors';
import { NEEDS_NEWER_TVM } from '../../wrappers/common/exit-codes';
import { knownForm, loadParams, Param } from '../../wrappers/common/network-config';
import { getNetworkConfig } from '../../wrappers/common/prices';
import { unixTime } from '../../wrappers/common/time';
import { Limit } from '../../wrappers/registry/constants';
import { buildDescription, type MessageDescription } from '../../wrappers/registry/description';
import { verifierId } from '../../wrappers/registry/settings';
import type { BackendSignature } from '../../wrappers/registry/signatures';
import { VerifierRegistry } from '../../wrappers/VerifierRegistry';

export interface TestQuorumOptions {
    /** The chain on which your own contract lives. A new one if left out. */
    blockchain?: Blockchain;
    /** `'test'` if left out. A second call with another name adds a verifier to the same registry. */
    name?: string;
    /** 2 if left out. */
    threshold?: number;
    /** How many keys the verifier lists. One more than the threshold if left out. */
    keys?: number;
}

export interface SignedMessage {
    description: MessageDescription;
    signatures: BackendSignature[];
}

export interface TestQuorum {
    blockchain: Blockchain;
    registry: SandboxContract<VerifierRegistry>;
    verifierId: bigint;
    /** The wallet that registered the verifier. */
    admin: SandboxContract<TreasuryContract>;
    /** The wallet that sends messages unless you name another address, and gets their refunds. */
    sender: SandboxContract<TreasuryContract>;
    /** Has the quorum sign a message, valid for 10 minutes by the chain's clock unless you say otherwise. */
    sign(message: { target: Address; payload: Cell; sender?: Address; validUntil?: number }): SignedMessage;
    /** Sends a signed message through the registry, with 1 TON unless you say otherwise. */
    forward(message: SignedMessage, value?: bigint): Promise<SendMessageResult>;
}

const STAKE = toNano(1000);

/**
 * Deploys the released registry on an embedded chain and registers a verifier whose keys it holds.
 * The keys follow from the name, so they are no secret.
 *
 * @example
 * const quorum = await deployTestQuorum({ blockchain });
 * await quorum.forward(quorum.sign({ target: myContract.address, payload }));
 */
export async function deployTestQuorum(options: TestQuorumOptions = {}): Promise<TestQuorum> {
    const { name = 'test', threshold = 2, keys = Math.min(threshold + 1, Limit.keys) } = options;
    const blockchain = options.blockchain ?? (await Blockchain.create());
    await requireTvm12(blockchain);
    const admin = await blockchain.treasury(`admin of ${name}`);
    const sender = await blockchain.treasury(`sender of ${name}`);
    const registry = blockchain.openContract(VerifierRegistry.createFromConfig({ stake: STAKE }));
    const pairs = Array.from({ length: keys }, (_, index) => keyPairFromSeed(sha256_sync(`${name}/${index}`)));
    const backends = pairs.map(({ publicKey }) => ({ publicKey, ip: '127.0.0.1' }));
    const id = verifierId(name);

    await registry.sendDeploy(admin.getSender(), toNano(1));
    await registry.sendUpdateVerifier(admin.getSender(), {
        value: STAKE + toNano(1),
        settings: { name, url: '', threshold, backends },
    });

    return {
        blockchain,
        registry,
        verifierId: id,
        admin,
        sender,
        sign(message) {
            const description = {
                verifierId: id,
                validUntil: message.validUntil ?? (blockchain.now ?? unixTime()) + 600,
                sender: checkAddress('sender', message.sender ?? sender.address),
                target: message.target,
                payload: message.payload,
            };
            const hash = buildDescription(description).hash();
            const signatures = pairs
                .slice(0, threshold)
                .map(({ publicKey, secretKey }) => ({ publicKey, signature: sign(hash, secretKey) }));
            return { description, signatures };
        },
        forward(message, value = toNano(1)) {
            const from = message.description.sender;
            const via = from.equals(sender.address) ? sender.getSender() : blockchain.sender(from);
            return registry.sendForwardMessage(via, { value, ...message });
        },
    };
}

async function requireTvm12(blockchain: Blockchain): Promise<void> {
    const { cell } = knownForm(loadParams(await getNetworkConfig(blockchain)), Param.version);
    const version = cell.beginParse().skip(8).loadUint(32);
    if (version < 12) {
        throw new VerifierRegistryError(`This blockchain runs TVM ${version}. ${NEEDS_NEWER_TVM}`);
    }
}
