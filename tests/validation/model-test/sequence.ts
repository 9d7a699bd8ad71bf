// The contracts and their model, taken through the same messages in the same order.
import { Address, Message, toNano } from '@ton/core';
import { internal } from '@ton/sandbox';
import assert from 'node:assert/strict';
import { buildDescription } from '../../../src';
import { buildChange, buildWrite, ValidationReader } from '../../../src/validation';
import { parsePrices, WorkchainPrices } from '../../../wrappers/common/prices';
import { buildCloseBounty } from '../../../wrappers/validation/messages';
import { summarise } from '../../support/chain';
import { Reach, Sequence } from '../../support/model-test/runner';
import { networkConfig, PriceList } from '../../support/prices';
import { ACTORS, COURIER, isWallet, STAKED } from './cast';
import { requireEntryUnchanged, requireNothingStranded, requireSettled, statementOf } from './invariants';
import { Hop, Model, payerOf, Prediction, Send, Write } from './model';
import { destinationOf, forwardBody, Network, ROOT, sourceOf, valueOf, VERIFIER_REGISTRY } from './network';
import { Action, cycle, intentOf, OPENING, plainWrite, Step, WriteAction } from './steps';

export interface Setup {
    prices: PriceList;
    /** Whether it starts with the records of `OPENING`, or with none. */
    populated: boolean;
}

interface Flight {
    message: Message;
    hop: Hop;
}

const SPARE_VALUE = toNano(1);
const FORGEABLE = ['write', 'relay', 'pointer', 'store', 'open', 'claim'];

const fromNewest = <T>(items: T[], pick: number): T | undefined => cycle(items.toReversed(), pick);
const routeOf = ({ message }: Flight) => `${sourceOf(message).toRawString()} ${destinationOf(message).toRawString()}`;

export class ValidationSequence implements Sequence<Step> {
    readonly over = false;
    private readonly model: Model;
    /** Oldest first. */
    private readonly inFlight: Flight[] = [];
    private readonly signed: Flight[] = [];
    private readonly forgeable: Flight[] = [];
    private readonly statements: string[] = [];
    private readonly filledEntries = new Set<string>();

    private constructor(
        private readonly network: Network,
        private readonly reader: ValidationReader,
        private readonly prices: WorkchainPrices,
        private readonly reach: Reach,
    ) {
        this.model = new Model(network);
    }

    static async start({ prices, populated }: Setup, reach: Reach) {
        const network = await Network.start(prices);
        for (const { name, address } of STAKED) {
            await network.stake(name, address);
        }
        const reader = await ValidationReader.open(network, ROOT.address);
        const { basechain } = parsePrices(networkConfig(prices), network.now);
        const sequence = new ValidationSequence(network, reader, basechain, reach);
        for (const action of populated ? OPENING : []) {
            await sequence.write(action);
            await sequence.deliverAll([]);
        }
        return sequence;
    }

    async take({ action, arrivals }: Step) {
        await this.act(action, arrivals);
        for (const choice of arrivals) {
            await this.deliver(choice);
        }
    }

    private async act(action: Action, arrivals: number[]) {
        const { network, model } = this;
        switch (action.op) {
            case 'write':
                return this.write(action);
            case 'rush':
                return this.rush(action);
            case 'replay':
                this.inFlight.push(...[fromNewest(this.signed, action.pick)].filter(Boolean));
                return;
            case 'forge':
                return this.forge(fromNewest(this.forgeable, action.pick));
            case 'close': {
                const bounty = fromNewest(model.bounties, action.pick);
                const message = bounty && { from: COURIER, to: bounty.address, value: SPARE_VALUE };
                return message && this.send({ ...message, body: buildCloseBounty() }, { op: 'close', bounty });
            }
            case 'wait':
                network.now += action.seconds;
                return;
            case 'wait for the deadline':
                network.now = Math.max(network.now, model.bounties.at(-1)?.deadline ?? 0) + action.seconds;
                return;
            case 'land':
                await this.deliverAll(arrivals);
                return requireSettled(this.reader, model, this.statements, this.reach);
        }
    }

    private async write(action: WriteAction) {
        const { network, model } = this;
        const { author, place, change } = intentOf(action, model, network.now);
        const price = await network.writePrice(change);
        const value = price + ({ 'exact value': 0n, 'a nanoton short': -1n }[action.twist] ?? SPARE_VALUE);
        const hopedFor = model.bounties.filter((bounty) => model.claimRefusal(bounty, author) === 0);
        const write: Write = { author, place, change, price, hopedFor, payer: author.address };
        if (author.verifierId === null) {
            this.statements.push(statementOf(author, change));
            const message = { from: author.address, to: place.address, value, body: buildWrite(change) };
            return this.send(message, { op: 'write', write });
        }

        const validUntil = network.now + 600;
        const { verifierId } = author;
        const description = {
            verifierId,
            validUntil,
            sender: COURIER,
            target: place.address,
            payload: buildChange(change),
        };
        const id = buildDescription(description).hash().toString('hex');
        const forged = action.twist === 'wrong keys';
        const body = forwardBody(forged ? 'impostor' : author.name, description);
        const isNew = this.signed.every(({ hop }) => 'write' in hop && hop.write.signed.id !== id);
        this.send(
            { from: COURIER, to: VERIFIER_REGISTRY.address, value, body },
            { op: 'forward', forged, write: { ...write, payer: COURIER, signed: { id, validUntil } } },
        );
        if (isNew && !forged) {
            this.signed.push(this.inFlight.at(-1));
            this.statements.push(statementOf(author, change));
        }
    }

    private async rush({ pick, late }: Action & { op: 'rush' }) {
        const { bounties } = this.model;
        await this.write(plainWrite('fundBounty', 1, { pick }));
        await this.deliverAll([pick]);
        for (const turn of [0, 1, 2]) {
            const by = (Math.floor(pick / 5) + turn) % ACTORS.length;
            await this.write(plainWrite('validate', by, { flag: turn > 0, pick: 2 * turn }));
        }
        if (late !== undefined && bounties.length > 0) {
            this.network.now = Math.max(this.network.now, bounties.at(-1).deadline + late);
        }
    }

    /** The copy brings any initial state along, and may well arrive before the original. */
    private forge(original?: Flight) {
        if (original) {
            const { message, hop } = original;
            const [to, value] = [destinationOf(message), valueOf(message) + SPARE_VALUE];
            this.send(
                { from: COURIER, to, value, body: message.body, stateInit: message.init },
                { op: 'copy', of: hop },
            );
        }
    }

    private send(message: Parameters<typeof internal>[0], hop: Hop) {
        this.inFlight.push({ message: internal({ ...message, bounce: true }), hop });
    }

    private async deliverAll(choices: number[]) {
        for (let turn = 0; this.inFlight.length > 0; turn++) {
            await this.deliver(cycle(choices, turn) ?? 0);
        }
    }

    /** TON keeps the order of the messages from one account to another, and no other order. */
    private async deliver(choice: number) {
        const routes = this.inFlight.map(routeOf);
        const mayArrive = routes.flatMap((route, index) => (routes.indexOf(route) === index ? [index] : []));
        if (mayArrive.length > 0) {
            const index = cycle(mayArrive, choice);
            if (index > 0) {
                this.reach('overtook an older message');
            }
            await this.receive(this.inFlight.splice(index, 1)[0]);
        }
    }

    private async receive({ message, hop }: Flight) {
        const { network } = this;
        const [from, to] = [sourceOf(message), destinationOf(message)];
        const before = { account: network.account(to), escrow: this.escrowAt(to) };
        const prediction: Prediction =
            network.isActive(to) || message.init
                ? this.model.receive(hop, from, valueOf(message))
                : { outcome: `${hop.op} found no account`, refusal: undefined };
        const delivery = await network.deliver(message);

        const expected = { exitCode: 'refusal' in prediction ? prediction.refusal : 0, actionCode: 0 };
        const { exitCode, actionCode = 0 } = summarise(delivery.transaction);
        const actual = { exitCode, actionCode };
        assert.deepEqual(actual, expected, `Expected "${prediction.outcome}", got ${JSON.stringify(actual)}`);
        requireNothingStranded(before, delivery, this.escrowAt(to), this.prices);
        if (this.filledEntries.has(to.toRawString())) {
            requireEntryUnchanged(before.account, delivery.after);
        } else if (hop.op === 'store') {
            this.filledEntries.add(to.toRawString());
        }

        const bounce: Send = { to: from, hop: isWallet(from) ? { op: 'pay' } : { op: 'bounce', payer: payerOf(hop) } };
        this.passOn(delivery.transaction.outMessages.values(), 'sends' in prediction ? prediction.sends : [bounce]);
        this.reach(prediction.outcome);
    }

    private passOn(messages: Message[], sends: Send[]) {
        assert.equal(messages.map(destinationOf).join(' '), sends.map(({ to }) => to).join(' '));
        sends.forEach(({ hop }, index) => {
            const message = messages[index];
            if (hop.op === 'pay') {
                assert(valueOf(message) >= (hop.atLeast ?? 1n), 'A payment is too small');
                assert(hop.exactly === undefined || hop.exactly === valueOf(message), 'The rest of a bounty is wrong');
                return;
            }
            this.inFlight.push({ message, hop });
            if (FORGEABLE.includes(hop.op)) {
                this.forgeable.push({ message, hop });
            }
        });
    }

    private escrowAt(address: Address) {
        const bounty = this.model.bounties.find((each) => each.opened && each.address.equals(address));
        return bounty ? bounty.reward * BigInt(bounty.placesLeft) : 0n;
    }
}
