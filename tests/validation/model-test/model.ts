// The rules of the validation registry, one message at a time. It knows nothing of cells, gas or fees.
import { Address } from '@ton/core';
import { BountyTerms, Change, Pointer } from '../../../src/validation';
import { Actor, DEPLOYMENTS, Place, PROJECTS, WALLETS } from './cast';
import { ROOT } from './network';

export interface Write {
    author: Actor;
    place: Place;
    change: Change;
    payer: Address;
    /** The least value that the first record takes. */
    price: bigint;
    /** Of a staked verifier. A replay has the same `id`. */
    signed?: { id: string; validUntil: number };
    /** The bounties that would have paid it at the moment that it was sent. */
    hopedFor: Bounty[];
}

/** What a message in flight means. */
export type Hop =
    | { op: 'forward'; write: Write; forged: boolean }
    | { op: 'write'; write: Write }
    | { op: 'relay'; write: Write; second: Place }
    | { op: 'pointer'; write: Write; pointer: Pointer }
    | { op: 'store' }
    | { op: 'open'; bounty: Bounty }
    | { op: 'claim'; write: Write; bounty?: Bounty }
    | { op: 'close'; bounty: Bounty }
    | { op: 'bounce'; payer: Address }
    /** A contract's message, sent again by a stranger. */
    | { op: 'copy'; of: Hop }
    /** To a wallet. `atLeast` and `exactly` are what it must get of an escrow. */
    | { op: 'pay'; atLeast?: bigint; exactly?: bigint };

export interface Send {
    to: Address;
    hop: Hop;
}

/** A refusal changes nothing, and its value bounces. */
export type Prediction = { outcome: string; sends: Send[] } | { outcome: string; refusal: number };

export interface Entry {
    author: Actor;
    change: Change | Pointer;
    time: number;
}

export interface Bounty extends BountyTerms {
    deployment: Place;
    index: number;
    address: Address;
    funder: Address;
    opened: boolean;
    placesLeft: number;
    paid: bigint[];
}

interface Project {
    owner: Actor;
    heir: Address;
    proofVerifiers: number;
    everOwnedBy: Address[];
}

const GRACE_SECONDS = 300;
const LONGEST_BOUNTY = 5 * 365 * 24 * 3600;

const RECORD_OF: Record<Change['kind'], Place['kind']> = {
    createProject: 'root',
    registerValidator: 'root',
    describeProject: 'project',
    describeProofVerifier: 'project',
    addDeployment: 'project',
    offerOwnership: 'project',
    acceptOwnership: 'project',
    describeValidator: 'validator',
    endorse: 'validator',
    validate: 'validator',
    fundBounty: 'deployment',
};

const refuse = (what: string, refusal: number) => ({ outcome: `${what} refused with ${refusal}`, refusal });
const pay = (to: Address, share = {}): Send => ({ to, hop: { op: 'pay', ...share } });

export class Model {
    readonly logs = new Map<Place, Entry[]>();
    readonly projects = new Map<Place, Project>();
    readonly bounties: Bounty[] = [];
    private readonly usedSignatures = new Set<string>();

    constructor(private readonly clock: { now: number }) {}

    /** Applies a message that has reached a contract's code. */
    receive(hop: Hop, from: Address, value: bigint): Prediction {
        switch (hop.op) {
            case 'forward':
                return this.forward(hop.write, hop.forged);
            case 'write':
                return this.firstHop(hop.write, value);
            case 'relay':
                return this.secondHop(hop.write, hop.second);
            case 'pointer':
                return {
                    outcome: 'pointer logged',
                    sends: [this.append(hop.write.place, hop.write.author, hop.pointer), pay(hop.write.payer)],
                };
            case 'store':
                return { outcome: 'entry stored', sends: [] };
            case 'open':
                hop.bounty.opened = true;
                return { outcome: 'bounty opened', sends: [] };
            case 'claim':
                return this.claim(hop.write, hop.bounty);
            case 'close':
                return this.close(hop.bounty, from);
            case 'bounce':
                return { outcome: 'refunded after a bounce', sends: [pay(hop.payer)] };
            case 'copy':
                return refuse(`forged ${hop.of.op}`, copyRefusal(hop.of));
            case 'pay':
                throw new Error('A payment reached a contract');
        }
    }

    /** The exit code with which a bounty would refuse this validator now, or 0. */
    claimRefusal({ deadline, eligible, paid, placesLeft }: Bounty, { validator: { key } }: Actor): number {
        const checks = [
            [this.clock.now > deadline, 514],
            [!eligible.includes(key), 511],
            [paid.includes(key), 512],
            [placesLeft === 0, 513],
        ] as const;
        return checks.find(([failed]) => failed)?.[1] ?? 0;
    }

    /** Each validator's latest result, but for those whose address has owned the project. */
    counts(deployment: Place) {
        const { everOwnedBy } = this.projects.get(PROJECTS[DEPLOYMENTS.findIndex((its) => its.includes(deployment))]);
        const latest = new Map<Actor, boolean>();
        for (const { author, change } of this.logs.get(deployment)) {
            if (change.kind === 'validate' && !everOwnedBy.some((owner) => owner.equals(author.address))) {
                latest.set(author, change.success);
            }
        }
        const successes = [...latest.values()].filter(Boolean).length;
        return { successes, failures: latest.size - successes };
    }

    private forward(write: Write, forged: boolean): Prediction {
        if (write.signed.validUntil < this.clock.now) {
            return refuse('forward', 411);
        }
        const sends: Send[] = [{ to: write.place.address, hop: { op: 'write', write } }];
        return forged ? refuse('forward', 413) : { outcome: 'forwarded', sends };
    }

    private firstHop(write: Write, value: bigint): Prediction {
        const { author, place, change, signed } = write;
        const refusal = value < write.price ? 500 : this.authorRefusal(write) || this.changeRefusal(write);
        if (refusal) {
            return refuse('write', refusal);
        }
        if (signed && place.kind === 'validator') {
            this.usedSignatures.add(signed.id);
        }
        const second = secondRecord(write);
        if (second) {
            return { outcome: 'relayed', sends: [{ to: second.address, hop: { op: 'relay', write, second } }] };
        }

        const sends = [this.append(place, author, change)];
        const project = this.projects.get(place);
        if (change.kind === 'describeProofVerifier') {
            project.proofVerifiers = Math.max(project.proofVerifiers, change.number + 1);
        } else if (change.kind === 'offerOwnership') {
            project.heir = change.heir;
        } else if (change.kind === 'acceptOwnership') {
            project.owner = author;
            project.everOwnedBy.push(author.address);
        } else if (change.kind === 'fundBounty') {
            sends.push(this.fund(write, change.terms));
        }
        return { outcome: outcomeOf(write), sends: [...sends, pay(write.payer)] };
    }

    private authorRefusal({ author, place, change, signed }: Write): number {
        if (place.kind !== 'root' && !this.logs.has(place)) {
            return 504;
        }
        if (place.kind === 'validator') {
            if (place !== author.validator) {
                return 502;
            }
            if (signed && signed.validUntil + GRACE_SECONDS < this.clock.now) {
                return 464;
            }
            return this.usedSignatures.has(signed?.id) ? 465 : 0;
        }
        if (signed && change.kind !== 'registerValidator') {
            return 502;
        }
        const project = this.projects.get(place);
        const entitled = change.kind === 'acceptOwnership' ? project?.heir : project?.owner.address;
        return project && !entitled.equals(author.address) ? 502 : 0;
    }

    private changeRefusal({ place, change }: Write): number {
        if (RECORD_OF[change.kind] !== place.kind) {
            return 503;
        }
        const { now } = this.clock;
        switch (change.kind) {
            case 'describeProofVerifier':
                return change.number > this.projects.get(place).proofVerifiers ? 509 : 0;
            case 'addDeployment':
                return change.proofVerifier >= this.projects.get(place).proofVerifiers ? 509 : 0;
            case 'fundBounty':
                return change.terms.deadline <= now || change.terms.deadline > now + LONGEST_BOUNTY ? 510 : 0;
            default:
                return 0;
        }
    }

    private secondHop(write: Write, second: Place): Prediction {
        const { author, change } = write;
        if (this.logs.has(second) !== (change.kind === 'validate')) {
            return refuse('relay', change.kind === 'validate' ? 504 : 505);
        }
        if (change.kind === 'createProject') {
            const project = { owner: author, heir: author.address, proofVerifiers: 0, everOwnedBy: [author.address] };
            this.projects.set(second, project);
        }
        const claims = (change.kind === 'validate' ? change.bounties : []).map((index): Send => {
            const bounty = this.bounties.find((each) => each.deployment === second && each.index === index);
            return { to: ROOT.bounty(second.address, index).address, hop: { op: 'claim', write, bounty } };
        });
        const index = this.logs.get(second)?.length ?? 0;
        const pointer: Pointer = { kind: 'pointer', recordKind: second.kind, recordKey: second.key, index };
        const back: Send = { to: write.place.address, hop: { op: 'pointer', write, pointer } };
        return { outcome: outcomeOf(write), sends: [...claims, this.append(second, author, change), back] };
    }

    private append(place: Place, author: Actor, change: Entry['change']): Send {
        const log = this.logs.get(place) ?? [];
        this.logs.set(place, [...log, { author, change, time: this.clock.now }]);
        return { to: ROOT.entry(place.address, log.length).address, hop: { op: 'store' } };
    }

    private fund({ place: deployment, payer: funder }: Write, terms: BountyTerms): Send {
        const index = this.logs.get(deployment).length - 1;
        const { address } = ROOT.bounty(deployment.address, index);
        const state = { opened: false, placesLeft: terms.places, paid: [] };
        const bounty = { ...terms, deployment, index, address, funder, ...state };
        this.bounties.push(bounty);
        return { to: address, hop: { op: 'open', bounty } };
    }

    private claim({ author, hopedFor }: Write, bounty?: Bounty): Prediction {
        const refusal = bounty?.opened ? this.claimRefusal(bounty, author) : 504;
        if (refusal) {
            return refuse(hopedFor.includes(bounty) ? 'claim that lost a race' : 'claim', refusal);
        }
        bounty.placesLeft--;
        bounty.paid.push(author.validator.key);
        const outcome = this.clock.now === bounty.deadline ? 'paid in the last second' : `paid ${kindOf(author)}`;
        return { outcome, sends: [pay(author.address, { atLeast: bounty.reward })] };
    }

    private close(bounty: Bounty, caller: Address): Prediction {
        if (!bounty.opened || this.clock.now <= bounty.deadline) {
            return refuse('close', bounty.opened ? 515 : 504);
        }
        if (bounty.placesLeft === 0) {
            return refuse('close', 513);
        }
        const exactly = bounty.reward * BigInt(bounty.placesLeft);
        bounty.placesLeft = 0;
        return { outcome: 'bounty closed', sends: [pay(bounty.funder, { exactly }), pay(caller)] };
    }
}

/** Whom a contract refunds when its message bounces. */
export const payerOf = (hop: Hop) => ('write' in hop ? hop.write.payer : undefined);

const kindOf = ({ verifierId }: Actor) => (verifierId === null ? 'a wallet' : 'a staked verifier');
const outcomeOf = ({ author, change }: Write) => `${change.kind} by ${kindOf(author)}`;

function secondRecord({ author, place, change }: Write): Place | undefined {
    switch (change.kind) {
        case 'createProject':
            return PROJECTS[WALLETS.indexOf(author)];
        case 'registerValidator':
            return author.validator;
        case 'addDeployment':
            return DEPLOYMENTS[PROJECTS.indexOf(place)][change.proofVerifier];
        case 'validate':
            return DEPLOYMENTS.flat().find(({ key }) => key === change.deployment);
        default:
            return undefined;
    }
}

function copyRefusal(original: Hop): number {
    if (original.op === 'claim' && !original.bounty?.opened) {
        return 504;
    }
    return original.op === 'write' ? 460 : 501;
}
