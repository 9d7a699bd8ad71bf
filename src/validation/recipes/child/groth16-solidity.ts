import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import type { JobContext } from '../../../compilers/child/job';
import type { Groth16SolidityRecipe } from '../../model/recipe';
import { forgeryOf, type VerificationKey } from '../evm/key';
import { fromSnarkjs } from '../evm/key-file';
import type { Groth16Tools } from '../groth16-tools';
import type { CheckStep } from '../steps';
import { phaseOfBeacons, type Snarkjs, verifyKey } from './ceremony';
import type { Comparison, SolcInput } from './solidity';
import type { SolidityWork } from './solidity-worker';

export interface Groth16Task {
    recipe: Groth16SolidityRecipe;
    tools: Groth16Tools;
    /** In hex. */
    deployed: string;
}

export interface Rebuilt {
    key: VerificationKey;
    /** Why proofs can be forged for that key, if they can. */
    flaw: string | null;
    comparison: Comparison;
}

export async function run({ recipe, tools, deployed }: Groth16Task, job: JobContext<CheckStep>): Promise<Rebuilt> {
    await job.begin('proving-key');
    const work: SolidityWork = { solc: tools.solc, input: inputOf(recipe, job), deployed, contract: recipe.contract };
    const worker = new Worker(path.join(__dirname, 'solidity-worker.js'), { workerData: work });
    const compared = once(worker, 'message').then(
        ([comparison]) => comparison as Comparison,
        (error: Error): Comparison => ({ step: 'compile', problem: `solc crashed: ${error.message}` }),
    );

    const files = {
        circuit: job.fileOf(recipe.circuit),
        powersOfTau: job.fileOf(recipe.powersOfTau),
        key: job.fileOf(recipe.provingKey),
    };
    const { zKey } = job.load<Snarkjs>(tools.snarkjs);
    const key = fromSnarkjs(await zKey.exportVerificationKey(files.key));
    const groth16 = readFileSync(path.join(tools.snarkjs, 'templates', 'verifier_groth16.sol.ejs'), 'utf8');
    worker.postMessage(await zKey.exportSolidityVerifier(files.key, { groth16 }));

    // For a key with equal points, the random part of snarkjs's check says either.
    let flaw = forgeryOf(key);
    const checker = job.load<Snarkjs>(tools.keySnarkjs);
    const log = flaw ? [] : await verifyKey(checker, files);

    await job.begin('contribution');
    const phase = flaw ? null : await phaseOfBeacons(checker, files.powersOfTau, log);
    flaw ??= phase && `every phase ${phase} contribution is a public beacon, so anyone can forge proofs`;
    return { key, flaw, comparison: await compared };
}

function inputOf({ source, includes = [], settings }: Groth16SolidityRecipe, job: JobContext<CheckStep>): SolcInput {
    const text = job.readText(source);
    if (!source.endsWith('.json') || !text.trimStart().startsWith('{')) {
        return {
            sources: Object.fromEntries([source, ...includes].map((name) => [name, { content: job.readText(name) }])),
            settings,
        };
    }
    // Hardhat's and Foundry's build-info files hold it as `input`.
    const json = JSON.parse(text) as SolcInput & { input?: SolcInput };
    const input = json.input ?? json;
    return { sources: input.sources, settings: { ...input.settings, ...settings } };
}
