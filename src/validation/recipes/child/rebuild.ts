import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import type { JobContext } from '../../../compilers/child/job';
import type { SolidityRecipe } from '../../model/recipe';
import { forgeryOf, type VerificationKey } from '../evm/key';
import { fromSnarkjs } from '../evm/snarkjs-key';
import type { CircuitTools } from '../circuit-tools';
import type { CheckStep } from '../steps';
import { phaseOfBeacons, type Snarkjs, verifyKey } from './ceremony';
import { ceremonyOf } from './known-ceremonies';
import { knownTauIn, type PlonkKey, plonkKeyOf, setUp } from './plonk';
import type { Comparison, SolcInput } from './solidity';
import type { SolidityWork } from './solidity-worker';

export interface RebuildTask {
    recipe: SolidityRecipe;
    tools: CircuitTools;
    /** In hex. */
    deployed: string;
}

export interface Rebuilt {
    key: VerificationKey | PlonkKey;
    /** The ceremony that they come from, if it is a known one. */
    powersOfTau?: string;
    /** Why proofs can be forged for that key, if they can. */
    flaw: string | null;
    comparison: Comparison;
}

export async function run({ recipe, tools, deployed }: RebuildTask, job: JobContext<CheckStep>): Promise<Rebuilt> {
    await job.begin('proving-key');
    const work: SolidityWork = { solc: tools.solc, input: inputOf(recipe, job), deployed, contract: recipe.contract };
    const worker = new Worker(path.join(__dirname, 'solidity-worker.js'), { workerData: work });
    const compared = once(worker, 'message').then(
        ([comparison]) => comparison as Comparison,
        (error: Error): Comparison => ({ step: 'compile', problem: `solc crashed: ${error.message}` }),
    );

    const [circuit, powersOfTau] = [job.fileOf(recipe.circuit), job.fileOf(recipe.powersOfTau)];
    const scheme = recipe.kind.replace('-solidity', '');
    const checker = job.load<Snarkjs>(tools.keySnarkjs);
    const keyFile =
        recipe.kind === 'groth16-solidity'
            ? job.fileOf(recipe.provingKey)
            : await setUp(checker, scheme, circuit, powersOfTau);
    const { zKey } = job.load<Snarkjs>(tools.snarkjs);
    const exported = await zKey.exportVerificationKey(keyFile);
    const template = readFileSync(path.join(tools.snarkjs, 'templates', `verifier_${scheme}.sol.ejs`), 'utf8');
    const key = scheme === 'groth16' ? fromSnarkjs(exported) : plonkKeyOf(exported);
    worker.postMessage(await zKey.exportSolidityVerifier(keyFile, { [scheme]: template }));

    // For a key with equal points, the random part of snarkjs's check says either.
    let flaw = 'delta' in key ? forgeryOf(key) : knownTauIn(key);
    const log = flaw || !('delta' in key) ? null : await verifyKey(checker, { circuit, powersOfTau, key: keyFile });

    await job.begin('contribution');
    const phase = flaw ? null : await phaseOfBeacons(checker, powersOfTau, log);
    flaw ??= phase && `every phase ${phase} contribution is a public beacon, so anyone can forge proofs`;
    return { key, flaw, powersOfTau: await ceremonyOf(powersOfTau), comparison: await compared };
}

function inputOf({ source, includes = [], settings }: SolidityRecipe, job: JobContext<CheckStep>): SolcInput {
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
