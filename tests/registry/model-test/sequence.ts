// One registry and its model, taken through the same steps.
import { Address, Cell, contractAddress, Message, StateInit, toNano } from '@ton/core';
import { internal } from '@ton/sandbox';
import assert from 'node:assert/strict';
import { START_TIME, YEAR } from '../../support/chain';
import { contractCode } from '../../support/code';
import { sha256, testAddress } from '../../support/keys';
import { deliver, Delivery } from '../../support/model-test/delivery';
import { Account, Emulator } from '../../support/model-test/emulator';
import { Reach, Sequence } from '../../support/model-test/runner';
import { Tariff, tariffOf } from '../../support/model-test/tariff';
import { PriceList } from '../../support/prices';
import { BACKEND_IP, emptyStorage, requestBody } from './bodies';
import {
    Listing,
    readListing,
    requireAdminToChange,
    requireExit,
    requireQuorumToForward,
    requireSolvency,
} from './invariants';
import { ModelState, Records } from './model';
import { Description, Envelope } from './requests';
import { settle } from './settlement';
import { ACTORS, envelopeOf, KEYS, Step, Target } from './steps';

export interface Setup {
    prices: PriceList;
    stake: bigint;
    reserve: bigint;
    /** The names that the steps use. */
    names: string[];
    /** How many other verifiers are there from the start. */
    bystanders: number;
}

/** Leaves room in 32 bits for a message that is valid for a year. */
const END_OF_TIME = 2 ** 32 - 1 - YEAR;
const PLENTY = toNano('0.2');

const codes: Record<string, Cell> = {};
const codeOf = (name: string) => (codes[name] ??= contractCode(name));

async function deploy(emulator: Emulator, stateInit: StateInit, value: bigint): Promise<Account> {
    const message = internal({ from: ACTORS[0], to: contractAddress(0, stateInit), value, stateInit });
    return (await emulator.execute(Account.MISSING, message, START_TIME)).after;
}

let refusingTarget: Account;

export class RegistrySequence implements Sequence<Step> {
    over = false;
    private now = START_TIME;
    private listing: Listing = {};
    private model: ModelState;
    private exitsCheckedAt = '';
    private readonly tariff: Tariff;
    private readonly targets: Record<Target, Address>;

    private constructor(
        private readonly setup: Setup,
        private readonly emulator: Emulator,
        private registry: Account,
        private readonly reach: Reach,
    ) {
        this.model = { stake: setup.stake, balance: registry.balance, records: new Map() };
        this.tariff = tariffOf(setup.prices);
        this.targets = {
            accepting: testAddress('accepting'),
            refusing: refusingTarget.contract.address,
            missing: testAddress('missing'),
            'missing in masterchain': testAddress('missing', -1),
            'the registry': registry.contract.address,
            nowhere: testAddress('nowhere', 5),
        };
    }

    static async start(setup: Setup, reach: Reach) {
        const emulator = await Emulator.create(setup.prices);
        refusingTarget ??= await deploy(emulator, { code: codeOf('RefusingTarget'), data: Cell.EMPTY }, toNano(100));
        const init = { code: codeOf('VerifierRegistry'), data: emptyStorage(setup.stake) };
        const sequence = new RegistrySequence(setup, emulator, await deploy(emulator, init, setup.reserve), reach);
        for (let index = 0; index < setup.bystanders; index++) {
            const settings = { name: `bystander-${index}`, url: '', threshold: 1, keys: [KEYS[0]] };
            const request = { op: 'update', idOf: settings.name, settings } as const;
            await sequence.receive({ from: ACTORS[0], value: setup.stake + PLENTY, bounce: true, request });
        }
        return sequence;
    }

    async take(step: Step) {
        if (step.op === 'wait') {
            this.now = Math.min(this.now + step.seconds, END_OF_TIME);
            this.reach('time passed');
        } else {
            const { model: state, now, targets } = this;
            const envelope = envelopeOf(step, { state, now, targets, names: this.setup.names });
            const delivery = await this.receive(envelope);
            if (envelope.request.op === 'forward' && delivery.out[0]?.bounce) {
                await this.deliverToTarget(envelope.request.description, firstMessageOf(delivery));
            }
        }
        if (!this.over) {
            await this.checkExits();
        }
    }

    private messageOf({ request, ...header }: Envelope): Message {
        const body = requestBody(request as Parameters<typeof requestBody>[0]);
        return internal({ ...header, to: this.targets['the registry'], body });
    }

    /** One transaction of the registry, held to the invariants and then to the model. */
    private async receive(envelope: Envelope, message = this.messageOf(envelope)): Promise<Delivery> {
        const { registry, listing } = this;
        const delivery = await deliver(this.emulator, registry, message, this.now);
        const reserveBefore = this.reserve();
        this.registry = delivery.after;
        this.over = delivery.transaction.endStatus !== 'active';
        // The getters read nothing but the storage.
        if (!this.over && !this.registry.contract.data.equals(registry.contract.data)) {
            this.listing = await readListing(this.emulator, this.registry, this.now);
        }
        requireQuorumToForward(listing, envelope, delivery);
        requireAdminToChange(listing, this.listing, envelope);
        requireSolvency(reserveBefore, this.reserve(), delivery);

        const { state, outcomes } = settle(this.model, envelope, this.now, this.tariff, delivery);
        if (state.records !== this.model.records || this.listing !== listing) {
            assert.deepEqual(this.listing, listingOf(state.records));
        }
        this.model = state;
        outcomes.forEach(this.reach);
        return delivery;
    }

    private reserve(): bigint {
        return this.registry.balance - this.setup.stake * BigInt(Object.keys(this.listing).length);
    }

    private async deliverToTarget(description: Description, verified: Message) {
        const { target } = description;
        // Nothing comes back from a target that accepts, so none is run.
        if (target === this.targets.accepting) {
            return;
        }
        const account = target === this.targets.refusing ? refusingTarget : Account.MISSING;
        const atTarget =
            target === this.targets['the registry']
                ? await this.receive({ ...headerOf(verified), request: { op: 'verified' } }, verified)
                : await deliver(this.emulator, account, verified, this.now);
        if (atTarget.out.length > 0) {
            const bounce = firstMessageOf(atTarget);
            const request = { op: 'bounce', description, exitCode: atTarget.exitCode ?? -1 } as const;
            await this.receive({ ...headerOf(bounce), request }, bounce);
        }
    }

    /** Has every verifier leave, one after another, on a copy of the account. */
    private async checkExits() {
        const { storageStats } = this.registry.fields;
        const { data } = this.registry.contract;
        const rentState = [storageStats.lastPaid, storageStats.duePayment];
        const situation = [data.hash().toString('hex'), this.registry.balance, ...rentState, this.now].join();
        if (situation === this.exitsCheckedAt) {
            return;
        }
        this.exitsCheckedAt = situation;

        const verifiers = Object.entries(this.listing);
        let copy = this.registry;
        for (const [position, [name, { admin }]] of verifiers.entries()) {
            const request = { op: 'remove', name } as const;
            const message = this.messageOf({ from: Address.parseRaw(admin), value: PLENTY, bounce: true, request });
            const exit = await deliver(this.emulator, copy, message, this.now);
            requireExit(this.setup.stake, verifiers.length - position, copy.balance, PLENTY, exit);
            this.reach('exit tried on a copy');
            copy = exit.after;
        }
    }
}

function firstMessageOf({ transaction }: Delivery): Message {
    return transaction.outMessages.values()[0];
}

function headerOf({ info }: Message) {
    assert.ok(info.type === 'internal');
    return { from: info.src, value: info.value.coins, bounce: info.bounce };
}

function listingOf(records: Records): Listing {
    return Object.fromEntries(
        [...records].map(([name, { admin, url, threshold, keys }]) => {
            const id = BigInt(`0x${sha256(name).toString('hex')}`);
            const backends = Object.fromEntries(keys.map((key) => [key.publicKey.toString('hex'), BACKEND_IP.text]));
            return [name, { id, admin: admin.toRawString(), url, threshold, backends }];
        }),
    );
}
