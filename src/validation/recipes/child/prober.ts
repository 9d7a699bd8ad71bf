// Watches what one function gives to the pairing, and what it makes of each answer.
import { invert } from '@noble/curves/abstract/modular';
import { SCALAR_FIELD } from '../evm/key';
import { isNamedVerifier, type Layout, type MadeUpProof, plonkLayout } from './layouts';
import { type Answers, encode, type Machine, type Site, type Trace, type Watcher } from './machine';

export interface Call extends Pick<Trace, 'pairings' | 'products' | 'sums'> {
    inputs: string[];
    isCompressed?: true;
}

/** A function that gave the proof to the pairing, or said yes without. */
export interface Entry {
    selector: string;
    isPlonk: boolean;
    /** Its key came from the recipe's `keyFrom`. */
    isKeyed?: true;
    /** It says yes if every pairing holds, and no if any fails or errs. */
    follows: boolean;
    /** With the true pairing it said yes to a false proof. */
    acceptsFalse: boolean;
    /** It takes x + r for a public input x. */
    takesAliases: boolean;
    /** Whether the implementation ran, and what it read. */
    reads: { ran: boolean; storage: boolean; context: boolean };
    /** One for each key that a further argument chooses. */
    calls: Call[];
}

interface CallOptions {
    answers?: Answers;
    watch?: Watcher;
    proof?: MadeUpProof;
    gas?: number;
    /** Fills the arguments after the inputs. */
    rest?: number;
}

const [FALSE, TRUE] = [encode([0]), encode([1])];
const [MAX_KEYS, MAX_WORDS] = [128, 260];
/** In every word of a first call. It is in range as an input, and likely to be so as the number of a key. */
const MARK = 2;
/** For code that takes only narrower inputs, such as addresses. */
const INPUT_BITS = [254, 248, 160, 128, 64, 32, 8];
/** This EVM has no true values for these. */
const CONTEXT =
    /^(CHAINID|TIMESTAMP|NUMBER|COINBASE|PREVRANDAO|DIFFICULTY|GASLIMIT|GASPRICE|BLOCKHASH|BLOBHASH|.*BASEFEE|.*BALANCE|EXTCODEHASH)$/;

export class Prober {
    /** How many words follow the proof. */
    private width = MAX_WORDS;

    constructor(
        private readonly machine: Machine,
        private readonly task: { site: Site; proof: MadeUpProof; isPlonk: boolean; entry?: string },
        private readonly selector: string,
    ) {}

    async find(layouts: Layout[]): Promise<Entry[]> {
        let unpaired: Layout | undefined;
        for (const layout of layouts) {
            const trace = await this.call(layout, []);
            if (this.hasProof(trace, layout)) {
                const count = layout.count ?? trace.products.filter(({ scalar }) => scalar === String(MARK)).length;
                return [await this.examine(layout, this.task.isPlonk ? 0 : count)];
            }
            unpaired ??= isYes(trace) && !trace.hasEffects && trace.pairings.flat().length === 0 ? layout : undefined;
        }
        // Any getter may say yes, and a fallback to anything.
        if (!unpaired || !(this.selector === this.task.entry || isNamedVerifier(this.selector))) {
            return [];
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
        const {
            selector,
            task: { isPlonk },
        } = this;
        return [{ selector, isPlonk, follows: false, acceptsFalse, takesAliases: false, reads, calls: [] }];
    }

    /** FFLONK's last word is the inverse of a product that the verifier works out, and checks by multiplying. */
    async inverseHint(inputs: string[] = []): Promise<bigint | undefined> {
        const mark = BigInt(this.task.proof.inputs.at(-1) ?? 0);
        let product = 0n;
        const watch: Watcher = ({ opcode, stack }) => {
            const operands = opcode.name === 'MULMOD' ? stack.slice(-2) : [];
            product ||= operands.includes(mark) ? (operands.find((each) => each !== mark) ?? 0n) : 0n;
        };
        await this.call(plonkLayout(mark), inputs, { watch });
        return product % SCALAR_FIELD === 0n ? undefined : invert(product, SCALAR_FIELD);
    }

    private async examine(layout: Layout, count: number): Promise<Entry> {
        const {
            selector,
            task: { isPlonk, proof },
        } = this;
        // From here on a call is as short as a caller's, or code could tell the two apart.
        for (this.width = count; this.width < MAX_WORDS && (await this.call(layout, [])).returned === null;) {
            this.width++;
        }
        const { reads, watch } = this.reading();
        let [inputs, held] = [[] as string[], undefined as Trace | undefined];
        for (const bits of INPUT_BITS) {
            inputs = proof.inputs.slice(0, count).map((each) => String(BigInt(each) >> BigInt(254 - bits)));
            held = await this.call(layout, inputs, { watch });
            if (held.pairings.length > 0 || isYes(held)) {
                break;
            }
        }
        const yes = held as Trace;
        // After an error, a verifier that overlooks it reads its own input as the answer. The generator's x is 1.
        const lure = isPlonk ? proof : { ...proof, a: ['1', '2'] };
        const tries: CallOptions[] = [...yes.pairings.keys()].flatMap((index) => [
            { answers: (at) => (at === index ? 'fails' : 'holds') },
            { answers: (at) => (at === index ? 'errs' : 'holds'), proof: lure },
        ]);
        const scarceGas = 400_000 + 8000 * count;
        let follows = isYes(yes) && this.hasProof(yes, layout);
        for (const options of [...tries, { answers: () => 'fails' as const, gas: scarceGas }]) {
            follows &&= isNo(await this.call(layout, inputs, options), yes);
        }

        let acceptsFalse = false;
        for (const options of follows ? [] : [{}, { gas: scarceGas }, { proof: { ...lure, c: ['1', '1'] } }]) {
            const truly = await this.call(layout, inputs, { ...options, answers: () => 'truly' });
            // One that writes or logs may have said no that way, and one that says yes only to what is false may be named for that.
            acceptsFalse ||=
                isYes(truly) &&
                !truly.hasEffects &&
                ((truly.returned !== '' && isYes(yes)) || isNamedVerifier(selector));
        }
        const takesAliases = follows && (await this.takesAliases(layout, count));
        return {
            selector,
            isPlonk,
            isKeyed: layout.isKeyed,
            follows,
            acceptsFalse,
            takesAliases,
            reads,
            calls: await this.callsOf(layout, inputs, yes),
        };
    }

    private async takesAliases(layout: Layout, count: number): Promise<boolean> {
        const alias = String(SCALAR_FIELD + BigInt(MARK));
        if (this.task.isPlonk) {
            const aliases = this.task.proof.inputs.map(() => alias);
            return isYes(await this.call(plonkLayout(await this.inverseHint(aliases)), aliases));
        }
        const small = new Array<string>(count).fill(String(MARK));
        const usual = JSON.stringify((await this.call(layout, small)).pairings);
        const isAsUsual = async (index: number, value: string) => {
            const trace = await this.call(layout, small.with(index, value));
            return isYes(trace) && JSON.stringify(trace.pairings) === usual;
        };
        for (const index of small.keys()) {
            // A word that never reaches the pairing is no input.
            if ((await isAsUsual(index, alias)) && !(await isAsUsual(index, String(MARK + 1)))) {
                return true;
            }
        }
        return false;
    }

    private async callsOf(layout: Layout, inputs: string[], held: Trace): Promise<Call[]> {
        const traces = new Map([[JSON.stringify(held.pairings), held]]);
        for (let rest = 0; rest <= MAX_KEYS && this.width > inputs.length && !this.task.isPlonk; rest++) {
            const trace = await this.call(layout, inputs, { rest });
            const id = JSON.stringify(trace.pairings);
            if (rest > MARK && (!isYes(trace) || traces.has(id))) {
                break;
            }
            if (isYes(trace) && !traces.has(id)) {
                traces.set(id, trace);
            }
        }
        const { isCompressed } = layout;
        return [...traces.values()].map(({ pairings, products, sums }) => ({
            pairings,
            products,
            sums,
            inputs,
            isCompressed,
        }));
    }

    private hasProof({ pairings }: Trace, { isCommitted }: Layout): boolean {
        const { isPlonk, proof } = this.task;
        return pairings
            .flat()
            .some(({ g1, g2 }) =>
                isCommitted ? g1[0] === proof.commitment[0] : isPlonk || g2[0] === proof.b[0] || g1[0] === proof.c[0],
            );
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

    private call(layout: Layout, inputs: string[], options: CallOptions = {}): Promise<Trace> {
        const { proof = this.task.proof, rest = MARK } = options;
        const words = Array.from({ length: layout.count ?? this.width }, (_, at) => inputs[at] ?? String(rest));
        return this.machine(this.selector + layout.encode(proof, words), options);
    }
}

/** gnark's returns nothing. A caller reads no more of an answer than it expects. */
function isYes({ returned }: Trace): boolean {
    return returned === '' || (returned?.startsWith(TRUE) ?? false);
}

/** A caller that expects nothing notices only a revert. */
function isNo({ returned }: Trace, yes: Trace): boolean {
    return returned === null || (yes.returned !== '' && (returned.length < FALSE.length || returned.startsWith(FALSE)));
}
