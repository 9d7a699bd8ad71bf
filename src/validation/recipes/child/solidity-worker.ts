// A thread of its own, so that solc loads and compiles while the key is checked.
import { createRequire } from 'node:module';
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../../compilers/child/job';
import { compare, type Comparison, compile, type Solc, type SolcInput } from './solidity';

export interface SolidityWork {
    /** The folder of the package. */
    solc: string;
    input: SolcInput;
    deployed: string;
    contract?: string;
}

const { solc: folder, input, deployed, contract } = workerData as SolidityWork;
const solc = createRequire(__filename)(folder) as Solc;

function compareWith(source: string): Comparison {
    try {
        const contracts = compile(solc, input);
        // Most projects publish the generated file as it is, which then need not be compiled again.
        const [only, ...others] = Object.values(input.sources);
        const isAsGenerated = others.length === 0 && only?.content === source;
        const generated = isAsGenerated
            ? contracts
            : compile(solc, { ...input, sources: { 'Verifier.sol': { content: source } } });
        return compare(contracts, generated.at(-1)?.code ?? '', deployed, contract);
    } catch (error) {
        return { step: 'compile', problem: messageOf(error) };
    }
}

parentPort?.once('message', (source: string) => parentPort?.postMessage(compareWith(source)));
