// Writes of every kind to a validation registry at mainnet's prices, and what each took from its payer.
import { type Address, type Cell, toNano } from '@ton/core';
import { internal } from '@ton/sandbox';
import { verifierId } from '../../src';
import { receiptOf } from '../../src/chain/outcome/receipt';
import {
    buildChange,
    buildWrite,
    type Change,
    deploymentKey,
    projectKey,
    ValidationLimit,
    type ValidationRecord,
    validatorKey,
} from '../../src/validation';
import { testAddress } from '../../tests/support/keys';
import {
    destinationOf,
    forwardBody,
    Network,
    ROOT,
    valueOf,
    VERIFIER_REGISTRY,
} from '../../tests/validation/model-test/network';
import { DEPLOYMENT, PROJECT, PROOF_VERIFIER, VALIDATOR } from '../../tests/validation/support/samples';
import { buildCloseBounty } from '../../wrappers/validation/messages';

export interface WriteCost {
    /** Of all its transactions. */
    gas: number;
    /** Nanotons that did not come back, but for a bounty's escrow: fees and prepaid rent. */
    cost: bigint;
}

export type Costs = Record<string, WriteCost>;

/** A wallet, or the staked verifier of that name. */
interface Writer {
    name: string;
    staked: boolean;
}

const ATTACHED = toNano(10);
const REWARD = toNano(1);
const HOUR = 3600;

const wallet = (name: string): Writer => ({ name, staked: false });
const addressOf = ({ name }: Writer) => testAddress(name);
const keyOf = (writer: Writer) =>
    validatorKey({ address: addressOf(writer), verifierId: writer.staked ? verifierId(writer.name) : null });
const recordOf = (writer: Writer) => ROOT.record('validator', keyOf(writer));

/** A validator, and the deployment on which it logs all its results. */
interface Regular extends Writer {
    deployment: bigint;
}

const listing = (id: number) =>
    ({ kind: 'addDeployment', proofVerifier: 0, profile: { ...DEPLOYMENT, deployedAt: id } }) as const;

const CREATOR = wallet('creator');
const PROJECT_KEY = projectKey(addressOf(CREATOR), 0n);
const PROJECT_RECORD = ROOT.record('project', PROJECT_KEY);
const CHECKER: Regular = { name: 'checker', staked: false, deployment: deploymentKey(PROJECT_KEY, listing(0)) };
const QUORUM: Regular = { name: 'quorum', staked: true, deployment: deploymentKey(PROJECT_KEY, listing(1)) };

export class Workload {
    private owner = CREATOR;
    private rounds = 0;

    private constructor(private readonly network: Network) {}

    /** One project, with a deployment for each of the two regular validators. */
    static async start(): Promise<Workload> {
        const workload = new Workload(await Network.start('mainnet'));
        await workload.write(CREATOR, ROOT, { kind: 'createProject', id: 0n, profile: PROJECT });
        await workload.describeProofVerifier();
        for (const [id, regular] of [CHECKER, QUORUM].entries()) {
            await workload.write(CREATOR, PROJECT_RECORD, listing(id));
            await workload.register(regular);
        }
        return workload;
    }

    /** An hour later, one more result from each regular validator. */
    async validations(): Promise<Costs> {
        this.network.now += HOUR;
        return {
            'validate, wallet': await this.validate(CHECKER),
            'validate, staked verifier': await this.validate(QUORUM),
        };
    }

    /** The last of as many results as a staked validator's replay guard holds. */
    async fullGuard(): Promise<WriteCost> {
        this.network.now += HOUR;
        for (let sent = 1; sent < ValidationLimit.guard; sent++) {
            this.network.now++;
            await this.validate(QUORUM);
        }
        this.network.now++;
        return this.validate(QUORUM);
    }

    /** Every other kind of write, once. Those to a validator or a deployment go to the wallet's. */
    async otherWrites(): Promise<Costs> {
        const id = ++this.rounds;
        const newcomer = { ...wallet(`newcomer ${id}`), deployment: CHECKER.deployment };
        const project = { kind: 'createProject', id: BigInt(id), profile: PROJECT } as const;
        const endorsement = { kind: 'endorse', validator: keyOf(QUORUM), endorsed: true } as const;
        const profile = { kind: 'describeValidator', profile: VALIDATOR } as const;
        const longFailure = { success: false, comment: 'x'.repeat(ValidationLimit.comment) };
        return {
            'create a project': await this.write(CREATOR, ROOT, project),
            'describe a project': await this.manage({ kind: 'describeProject', profile: PROJECT }),
            'describe a proof verifier': await this.describeProofVerifier(),
            'add a deployment': await this.manage(listing(1 + id)),
            'offer ownership': await this.manage({ kind: 'offerOwnership', heir: addressOf(newcomer) }),
            'accept ownership': await this.manage({ kind: 'acceptOwnership' }, newcomer),
            'register, wallet': await this.register(newcomer),
            'register, staked verifier': await this.register({ name: `quorum ${id}`, staked: true }),
            'describe a validator': await this.write(CHECKER, recordOf(CHECKER), profile),
            endorse: await this.write(CHECKER, recordOf(CHECKER), endorsement),
            'validate, longest comment': await this.validate(newcomer, longFailure),
            ...(await this.bounty(newcomer)),
        };
    }

    private async bounty(claimant: Regular): Promise<Costs> {
        const { network } = this;
        const record = ROOT.record('deployment', claimant.deployment);
        const index = (await record.getRecord(network.provider(record.address)))?.count ?? 0;
        const terms = { reward: REWARD, places: 2, deadline: network.now + 1, eligible: [claimant, QUORUM].map(keyOf) };
        const fund = await this.write(CREATOR, record, { kind: 'fundBounty', terms });
        const claim = await this.validate(claimant, { bounties: [index] });
        network.now += 2;
        const close = await this.send(
            addressOf(CREATOR),
            ROOT.bounty(record.address, index).address,
            buildCloseBounty(),
        );
        return {
            'fund a bounty': { ...fund, cost: fund.cost - 2n * REWARD },
            'validate and claim a bounty': { ...claim, cost: claim.cost + REWARD },
            'close a bounty': { ...close, cost: close.cost + REWARD },
        };
    }

    private manage(change: Change, owner = this.owner): Promise<WriteCost> {
        this.owner = owner;
        return this.write(owner, PROJECT_RECORD, change);
    }

    private describeProofVerifier(): Promise<WriteCost> {
        return this.manage({ kind: 'describeProofVerifier', number: 0, profile: PROOF_VERIFIER });
    }

    private async register(writer: Writer): Promise<WriteCost> {
        if (writer.staked) {
            await this.network.stake(writer.name, addressOf(writer));
        }
        return this.write(writer, ROOT, { kind: 'registerValidator', profile: VALIDATOR });
    }

    private validate(writer: Regular, fields = {}): Promise<WriteCost> {
        const result = { deployment: writer.deployment, success: true, comment: '', bounties: [], ...fields };
        return this.write(writer, recordOf(writer), { kind: 'validate', ...result });
    }

    private write(writer: Writer, { address: target }: ValidationRecord, change: Change): Promise<WriteCost> {
        const sender = addressOf(writer);
        if (!writer.staked) {
            return this.send(sender, target, buildWrite(change));
        }
        const validUntil = this.network.now + 600;
        const description = {
            verifierId: verifierId(writer.name),
            validUntil,
            sender,
            target,
            payload: buildChange(change),
        };
        return this.send(sender, VERIFIER_REGISTRY.address, forwardBody(writer.name, description));
    }

    /** Throws if any hop fails, so that no figure is that of a refusal. */
    private async send(from: Address, to: Address, body: Cell): Promise<WriteCost> {
        const total = { gas: 0, cost: ATTACHED };
        const messages = [internal({ from, to, body, value: ATTACHED, bounce: true })];
        for (const message of messages) {
            if (destinationOf(message).equals(from)) {
                total.cost -= valueOf(message);
                continue;
            }
            const { transaction } = await this.network.deliver(message);
            const { exitCode, gas } = receiptOf(transaction);
            if (exitCode !== 0) {
                throw new Error(`A hop of the benchmark ended with ${exitCode}`);
            }
            total.gas += gas;
            messages.push(...transaction.outMessages.values());
        }
        return total;
    }
}
