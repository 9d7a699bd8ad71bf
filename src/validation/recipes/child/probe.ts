// Calls the listed address as a caller would, with a made-up proof, to find the functions that verify.
import { selectorsIn } from '../evm/bytecode';
import { GROTH16_LAYOUTS, keyedLayout, type Layout, LIST_LAYOUTS, type MadeUpProof, plonkLayout } from './layouts';
import { type Site, startMachine } from './machine';
import { type Entry, Prober } from './prober';

export interface ProbeTask {
    site: Site;
    proof: MadeUpProof;
    isPlonk: boolean;
    /** The selector that the recipe names. */
    entry?: string;
    keyFrom?: { address: string; data: string };
}

const MAX_SELECTORS = 300;

/** Groth16's usual layouts are tried whatever the recipe says, so that no recipe can hide a flaw. */
export async function run(task: ProbeTask): Promise<Entry[]> {
    const { site, entry, keyFrom } = task;
    const machine = await startMachine(site);
    const selectors = [...new Set([...(entry ? [entry] : []), ...Object.values(site.codes).flatMap(selectorsIn)])];
    if (selectors.length > MAX_SELECTORS) {
        throw new Error(`the code has more than ${MAX_SELECTORS} numbers that could be selectors`);
    }
    const found: Entry[] = [];
    async function search(
        layoutsFor: (prober: Prober) => Layout[] | Promise<Layout[]>,
        isPlonk = false,
    ): Promise<void> {
        for (const selector of selectors.filter(
            (each) => !found.some((known) => known.selector === each && known.calls.length > 0),
        )) {
            const prober = new Prober(machine, { ...task, isPlonk }, selector);
            found.push(...(await prober.find(await layoutsFor(prober))));
        }
    }
    await search(() => GROTH16_LAYOUTS);
    if (task.isPlonk) {
        await search(async (prober) => [plonkLayout(await prober.inverseHint())], true);
    }
    const key = keyFrom && (await machine(keyFrom.data.slice(2), { to: keyFrom.address }).catch(() => null))?.returned;
    if (key) {
        await search(() => [keyedLayout(key)]);
    }
    if (!found.some(({ selector, calls }) => calls.length > 0 && selector === (entry ?? selector))) {
        await search(() => LIST_LAYOUTS);
    }
    return found;
}
