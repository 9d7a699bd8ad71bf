import { readFileSync } from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type JobContext, messageOf, Refuted } from '../../../compilers/child/job';
import type { CheckStep } from '../steps';
import { compileVerifier, firstDifferentLine, isSameCode, type Solc } from './solidity';
import type { Groth16Task } from './task';

type Logger = Record<'debug' | 'info' | 'warn' | 'error', (line: string) => void>;

interface VerificationKey {
    vk_beta_2: unknown;
    vk_gamma_2: unknown;
    vk_delta_2: unknown;
}

/** The part of snarkjs that is used. */
interface ZKey {
    verifyFromR1cs(circuit: string, powersOfTau: string, key: string, logger: Logger): Promise<boolean>;
    exportVerificationKey(key: string): Promise<VerificationKey>;
    exportSolidityVerifier(key: string, templates: { groth16: string }): Promise<string>;
}

export async function run({ recipe, tools, deployedCode }: Groth16Task, job: JobContext<CheckStep>): Promise<void> {
    await job.begin('proving-key');
    const { zKey } = job.load<{ zKey: ZKey }>(tools.snarkjs);
    const key = job.fileOf(recipe.provingKey);
    const log = await verifyKey(zKey, job.fileOf(recipe.circuit), job.fileOf(recipe.powersOfTau), key);

    await job.begin('contribution');
    requireSecrets(await zKey.exportVerificationKey(key), log);

    await job.begin('source');
    const source = job.readText(recipe.source);
    const groth16 = readFileSync(path.join(tools.snarkjs, 'templates', 'verifier_groth16.sol.ejs'), 'utf8');
    const line = firstDifferentLine(source, await zKey.exportSolidityVerifier(key, { groth16 }));
    if (line !== null) {
        throw new Refuted(`line ${line} of the source is not what snarkjs ${recipe.snarkjs} generates from the key`);
    }

    await job.begin('compile');
    if (!isSameCode(compileVerifier(job.load<Solc>(tools.solc), recipe, source), deployedCode)) {
        throw new Refuted(
            `the source, with solc ${recipe.solc} and the stated settings, is not the code at the address`,
        );
    }
}

/** Gives what snarkjs logged, which is the only place where it tells of the key's contributions. */
async function verifyKey(zKey: ZKey, circuit: string, powersOfTau: string, key: string): Promise<string[]> {
    const log: string[] = [];
    const errors: string[] = [];
    const logger: Logger = {
        debug() {},
        warn() {},
        info: (line) => log.push(line),
        error: (line) => errors.push(line),
    };
    // It throws alike for a damaged file and for a lack of memory, so only its plain "no" refutes.
    const belongs = await zKey.verifyFromR1cs(circuit, powersOfTau, key, logger).catch((error: unknown) => {
        throw new Error(`snarkjs could not compare the key with the circuit: ${errors[0] ?? messageOf(error)}`);
    });
    // With powers of tau that nobody contributed to, its random check says either. The next step refutes such a key
    // every time, and co-signers must agree on the comment.
    if (belongs !== true && !lacksPhase1(await zKey.exportVerificationKey(key))) {
        throw new Refuted('the proving key does not belong to the circuit and the powers of tau', errors[0]);
    }
    return log;
}

function lacksPhase1(key: VerificationKey): boolean {
    return isDeepStrictEqual(key.vk_beta_2, key.vk_gamma_2);
}

/** Gamma is always the generator, and so are beta and delta until someone contributes to their phase. */
function requireSecrets(key: VerificationKey, log: string[]): void {
    const count = (start: string) => log.filter((line) => line.startsWith(start)).length;
    if (isDeepStrictEqual(key.vk_delta_2, key.vk_gamma_2)) {
        throw new Refuted('the key has no phase 2 contribution: delta equals gamma, so anyone can forge proofs');
    }
    if (lacksPhase1(key)) {
        throw new Refuted('the powers of tau have no contribution: beta equals gamma, so anyone can forge proofs');
    }
    const beacons = count('Beacon generator:');
    if (beacons > 0 && beacons >= count('contribution #')) {
        throw new Refuted('every phase 2 contribution is a public beacon, so anyone can forge proofs');
    }
}
