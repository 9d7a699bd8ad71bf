// Calls the listed address as a caller would, with a made-up proof, and watches what it gives to the pairing and what it
// makes of each answer.
import { invert } from '@noble/curves/abstract/modular';
import { selectorsIn } from '../evm/bytecode';
import { SCALAR_FIELD } from '../evm/key';
import {
    GROTH16_LAYOUTS,
    isNamedVerifier,
    keyedLayout,
    type Layout,
    LIST_LAYOUTS,
    type MadeUpProof,
    plonkLayout,
} from './layouts';
import { type Answers, encode, type Machine, type Site, startMachine, type Trace, type Watcher } from './machine';

export interface ProbeTask {
    site: Site;
    proof: MadeUpProof;
    isPlonk: boolean;
    /** The selector that the recipe names. */
    entry?: string;
    keyFrom?: { address: string; data: string };
}

export interface Call extends Pick<Trace, 'pairings' | 'products' | 'sums'> {
    inputs: string[];
    isCompressed?: true;
}

/** A function that gave the proof to the pairing, or said yes without. */
export interface Entry {
    selector: string;
    /** It says yes if every pairing holds, and no if any fails or errs. */
    follows: boolean;
    /** With the true pairing it said yes to a false proof, and it is known to be meant as a verifier. */
    acceptsFalse: boolean;
    /** It takes x + r for a public input x. */
    takesAliases: boolean;
    /** Whether the implementation ran, and what it read. */
    reads: { ran: boolean; storage: boolean; context: boolean };
    /** One for each key that a further argument chooses. */
    calls: Call[];
}

const TRUE = encode([1]);
const MAX_SELECTORS = 300;
const MAX_KEYS = 128;
/** In every word of a first call. It is in range as an input, and likely to be so as the number of a key. */
const MARK = 2;
/** This EVM has no true values for these. */
const CONTEXT =
    /^(CHAINID|TIMESTAMP|NUMBER|COINBASE|PREVRANDAO|DIFFICULTY|GASLIMIT|GASPRICE|BLOCKHASH|BLOBHASH|.*BASEFEE|.*BALANCE|EXTCODEHASH)$/;

export async function run(task: ProbeTask): Promise<Entry[]> {
    const { site, entry, keyFrom, isPlonk } = task;
    const machine = await startMachine(site);
    const selectors = [...new Set([...(entry ? [entry] : []), ...Object.values(site.codes).flatMap(selectorsIn)])];
    if (selectors.length > MAX_SELECTORS) {
        throw new Error(`the code has more than ${MAX_SELECTORS} numbers that could be selectors`);
    }
    const search = async (layoutsFor: (prober: Prober) => Layout[] | Promise<Layout[]>, among = selectors) => {
        const entries = [];
        for (const prober of among.map((selector) => new Prober(machine, task, selector))) {
            entries.push(await prober.find(await layoutsFor(prober)));
        }
        return entries.filter((each) => each !== null);
    };
    if (isPlonk) {
        return search(async (prober) => [plonkLayout(await prober.inverseHint())]);
    }
    if (keyFrom) {
        const { returned } = await machine(keyFrom.data.slice(2), { to: keyFrom.address });
        if (!returned) {
            throw new Error('the call in keyFrom gives no key');
        }
        return search(() => [keyedLayout(returned)]);
    }
    const found = await search(() => GROTH16_LAYOUTS);
    const isFound = found.some(({ selector, calls }) => calls.length > 0 && selector === (entry ?? selector));
    return isFound ? found : [...found, ...(await search(() => LIST_LAYOUTS, entry ? [entry] : selectors))];
}

class Prober {
    constructor(
        private readonly machine: Machine,
        private readonly task: ProbeTask,
        private readonly selector: string,
    ) {}

    async find(layouts: Layout[]): Promise<Entry | null> {
        let unpaired: Layout | undefined;
        for (const layout of layouts) {
            const trace = await this.call(layout, new Array<string>(layout.count ?? 0).fill(String(MARK)));
            if (this.hasProof(trace)) {
                return this.examine(
                    layout,
                    layout.count ?? trace.products.filter(({ scalar }) => scalar === String(MARK)).length,
                );
            }
            unpaired ??= isYes(trace) ? layout : undefined;
        }
        // Any getter may say yes, and a fallback to anything.
        const isMeant = unpaired && (this.selector === this.task.entry || isNamedVerifier(this.selector));
        if (!unpaired || !isMeant) {
            return null;
        }
        const { reads, watch } = this.reading();
        const truly = await this.call(unpaired, this.task.proof.inputs.slice(0, unpaired.count), {
            answers: () => 'truly',
            watch,
        });
        const acceptsFalse =
            isYes(truly) &&
            isNamedVerifier(this.selector) &&
            (await this.machine('fedcba98')).returned !== truly.returned;
        return { selector: this.selector, follows: false, acceptsFalse, takesAliases: false, reads, calls: [] };
    }

    /** FFLONK's last word is the inverse of a product that the verifier works out, and checks by multiplying. */
    async inverseHint(inputs: string[] = []): Promise<bigint | undefined> {
        const { proof } = this.task;
        const mark = BigInt(proof.inputs.at(-1) ?? 0);
        let product = 0n;
        const watch: Watcher = ({ opcode, stack }) => {
            const operands = opcode.name === 'MULMOD' ? stack.slice(-2) : [];
            product ||= operands.includes(mark) ? (operands.find((each) => each !== mark) ?? 0n) : 0n;
        };
        await this.call(plonkLayout(mark), inputs, { watch });
        return product % SCALAR_FIELD === 0n ? undefined : invert(product, SCALAR_FIELD);
    }

    private async examine(layout: Layout, count: number): Promise<Entry> {
        // FFLONK's hint is for the inputs of the first call.
        const inputs = this.task.isPlonk ? [] : this.task.proof.inputs.slice(0, count);
        const { reads, watch } = this.reading();
        const held = await this.call(layout, inputs, { watch });
        // After an error, a verifier that overlooks it reads its own input as the answer. The generator's x is 1.
        const lure = this.task.isPlonk ? this.task.proof : { ...this.task.proof, a: ['1', '2'] };
        const refusals = [];
        for (const index of held.pairings.keys()) {
            for (const answer of ['fails', 'errs'] as const) {
                refusals.push(
                    await this.call(layout, inputs, {
                        answers: (at) => (at === index ? answer : 'holds'),
                        proof: lure,
                    }),
                );
            }
        }
        refusals.push(await this.call(layout, inputs, { answers: () => 'fails' }));
        const follows = isYes(held, true) && !refusals.some((each) => isYes(each, true));

        let acceptsFalse = false;
        for (const proof of follows ? [] : [this.task.proof, { ...lure, c: ['1', '1'] }]) {
            const truly = await this.call(layout, inputs, { answers: () => 'truly', proof });
            // A function that says yes only to what is false may be named for that.
            acceptsFalse ||=
                isYes(truly) && ((truly.returned === TRUE && isYes(held)) || isNamedVerifier(this.selector));
        }
        const takesAliases = follows && (await this.takesAliases(layout, inputs));
        return {
            selector: this.selector,
            follows,
            acceptsFalse,
            takesAliases,
            reads,
            calls: await this.callsOf(layout, inputs, held),
        };
    }

    private async takesAliases(layout: Layout, inputs: string[]): Promise<boolean> {
        const alias = String(SCALAR_FIELD + BigInt(MARK));
        if (this.task.isPlonk) {
            const aliases = this.task.proof.inputs.map(() => alias);
            return isYes(await this.call(plonkLayout(await this.inverseHint(aliases)), aliases));
        }
        const small = inputs.map(() => String(MARK));
        const usual = JSON.stringify((await this.call(layout, small)).pairings);
        for (const index of inputs.keys()) {
            const aliased = await this.call(layout, small.with(index, alias));
            if (isYes(aliased, true) && JSON.stringify(aliased.pairings) === usual) {
                return true;
            }
        }
        return false;
    }

    private async callsOf(layout: Layout, inputs: string[], held: Trace): Promise<Call[]> {
        const traces = new Map([[JSON.stringify(held.pairings), held]]);
        // Most have no such argument, and the first try then changes nothing.
        for (let rest = 1; rest <= MAX_KEYS && !this.task.isPlonk; rest += rest === 1 ? 2 : 1) {
            const trace = await this.call(layout, inputs, { rest });
            if (rest > 1 ? !isYes(trace, true) : traces.has(JSON.stringify(trace.pairings))) {
                break;
            }
            traces.set(JSON.stringify(trace.pairings), trace);
        }
        const atZero = traces.size > 1 ? [await this.call(layout, inputs, { rest: 0 })] : [];
        const { isCompressed } = layout;
        return [...traces.values(), ...atZero]
            .filter((trace) => trace === held || isYes(trace, true))
            .map(({ pairings, products, sums }) => ({ pairings, products, sums, inputs, isCompressed }));
    }

    private hasProof({ pairings }: Trace): boolean {
        const { isPlonk, proof } = this.task;
        return pairings.flat().some(({ g1, g2 }) => isPlonk || g2[0] === proof.b[0] || g1[0] === proof.c[0]);
    }

    private reading(): { reads: Entry['reads']; watch: Watcher } {
        const { address, implementation, codes } = this.task.site;
        const reads = {
            ran: implementation === address || codes[address] === `ef0100${implementation.slice(2)}`,
            storage: false,
            context: false,
        };
        return {
            reads,
            watch({ opcode: { name }, codeAddress }) {
                reads.ran ||= codeAddress.toString() === implementation;
                reads.storage ||= reads.ran && name === 'SLOAD';
                reads.context ||= CONTEXT.test(name);
            },
        };
    }

    private call(
        layout: Layout,
        inputs: string[],
        options: { answers?: Answers; watch?: Watcher; proof?: MadeUpProof; rest?: number } = {},
    ): Promise<Trace> {
        const { proof = this.task.proof, rest = MARK } = options;
        return this.machine(this.selector + layout.encode(proof, inputs, rest), options);
    }
}

/** gnark's returns nothing, and reverts to refuse. One that only writes or logs may have said no that way. */
function isYes({ returned, hasEffects }: Trace, despiteEffects = false): boolean {
    return returned === TRUE || (returned === '' && (despiteEffects || !hasEffects));
}
