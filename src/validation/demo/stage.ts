import { type Address, type Cell, toNano, type Transaction } from '@ton/core';
import type { Blockchain, SandboxContract, TreasuryContract } from '@ton/sandbox';
import { buildChange } from '../../../wrappers/validation/change';
import type { Author } from '../../../wrappers/validation/types';
import { costOf } from '../../chain/outcome/cost';
import { formatTon } from '../../chain/outcome/outcome';
import { buildTrace, type InternalMessage, receives, sentBy, type Trace } from '../../chain/outcome/trace';
import type { Narrator } from '../../registry/demo/narrator';
import type { SignedMessage, TestQuorum } from '../../registry/test-quorum';
import { type Intent, type Plan, type PlanContext, valueToAttach } from '../operations/intent';
import { judgeChange } from '../operations/judge';
import type { ValidationReader } from '../reader/reader';

export type DemoWallet = SandboxContract<TreasuryContract>;

export const DEMO_NETWORK = 'local';
/** For the verifier registry's own fees. What is left goes on to the record, and comes back from there. */
const FORWARDING = toNano('0.05');

export function authorOf({ address }: DemoWallet): Author {
    return { address, verifierId: null };
}

/** Carries out the intents of the commands on an embedded chain, and tells what each really did and cost. */
export class Stage {
    constructor(
        private readonly chain: Blockchain,
        private readonly reader: ValidationReader,
        private readonly quorum: TestQuorum,
        private readonly narrator: Narrator,
    ) {}

    get quorumAuthor(): Author {
        return { address: this.quorum.admin.address, verifierId: this.quorum.verifierId };
    }

    contextOf(author: Author): PlanContext {
        const note = (line: string) => this.narrator.say(line);
        return { client: this.chain, network: DEMO_NETWORK, reader: this.reader, author, note };
    }

    async plan(author: Author, intent: Intent): Promise<Plan> {
        const plan = await intent.plan(this.contextOf(author));
        if ('unchanged' in plan) {
            throw new Error(`A step of the demo would change nothing. ${plan.unchanged}`);
        }
        return plan;
    }

    async write(who: string, wallet: DemoWallet, intent: Intent): Promise<void> {
        await this.send(who, wallet, await this.plan(authorOf(wallet), intent));
    }

    async send(who: string, wallet: DemoWallet, { record, change }: Plan): Promise<void> {
        const { transactions } = await this.chain.openContract(record).sendWrite(wallet.getSender(), { change });
        const trace = await traceOf(transactions);
        this.tell(who, wallet.address, buildChange(change), trace, trace);
    }

    /** Gives the signed message with its value, for sending again. */
    async writeAsQuorum(who: string, intent: Intent): Promise<[SignedMessage, bigint]> {
        const plan = await this.plan(this.quorumAuthor, intent);
        const message = this.quorum.sign({ target: plan.record.address, payload: buildChange(plan.change) });
        const value = FORWARDING + (await valueToAttach(this.chain, plan));
        await this.forward(who, message, value);
        return [message, value];
    }

    async forward(who: string, message: SignedMessage, value: bigint): Promise<void> {
        const { sender, payload } = message.description;
        const trace = await traceOf((await this.quorum.forward(message, value)).transactions);
        this.tell(who, sender, payload, trace, trace.children[0] as Trace);
    }

    private tell(who: string, payer: Address, change: Cell, trace: Trace, arrival: Trace): void {
        const { summary, claims = [] } = judgeChange(change, arrival, DEMO_NETWORK);
        const { attached, returned } = costOf(payer, null, trace);
        // A staked verifier's reward goes to its admin, which here is not the payer.
        const rewards = trace === arrival ? claims.reduce((sum, { paid }) => sum + paid, 0n) : 0n;
        // The records' addresses stand where the demo reads them back.
        this.narrator.say(`${who}: ${summary.replace(/^In the record \S+ /, '')}`);
        this.narrator.say(`  Spent ${formatTon(attached - returned + rewards)}.`);
    }
}

/** From the message that the paying wallet sent. */
function traceOf(transactions: Transaction[]): Promise<Trace> {
    const [first] = sentBy(transactions[0] as Transaction);
    return buildTrace(first as InternalMessage, (sent) =>
        Promise.resolve(transactions.find((each) => receives(each, sent)) ?? null),
    );
}
