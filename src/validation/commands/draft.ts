// Writing a deployment into a project file, from its address and local files.
import path from 'node:path';
import { checkObject } from '../../../wrappers/common/checks';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { unixTime } from '../../../wrappers/common/time';
import type { DeploymentProfile } from '../../../wrappers/validation/types';
import { connect, type Connection } from '../../chain/node/connection';
import { hashOf } from '../../compilers/download';
import { inJobFolder } from '../../compilers/job-runner';
import { checkLimits } from '../../compilers/limits';
import { fileError, readInputFile } from '../../input/files/read';
import { writeFileAtomically } from '../../input/files/write';
import { parseHttpUrl } from '../../input/host';
import { parseJson } from '../../input/json';
import type { NetworkOptions } from '../../terminal/options';
import type { Output } from '../../terminal/output';
import { isAt } from '../model/foreign-address';
import { parseProjectFile } from '../model/project-file';
import { type Recipe, recipeArtifacts } from '../model/recipe';
import { parseRecipe, RELATIVE_PATH, versionWith } from '../model/recipe-format';
import { readTonAccount, TON_CHAINS } from '../recipes/deployed-code';
import { codeHashOf, readEvmContract, servedChain } from '../recipes/evm/node';
import { pickOnEvm, pickOnTon } from '../recipes/pick';
import { checkerOf, EXIT_CODES, resultLines } from './checker';

interface Options extends NetworkOptions {
    url: string;
    rpc?: string;
    name?: string;
    recipe?: string;
    commit?: string;
    deployedAt?: string;
}

interface ProofVerifierJson {
    name: string;
    proofSystem: string;
    needsTrustedSetup: boolean;
    deployments?: { chain: string; address: string }[];
}

export async function draft(
    output: Output,
    file: string,
    address: string,
    files: string[],
    options: Options,
): Promise<void> {
    const project = readInputFile(file, (bytes) => (parseProjectFile(bytes), parseJson('project', bytes))) as {
        proofVerifiers?: ProofVerifierJson[];
    };
    const base = parseHttpUrl('--url', options.url).href.replace(/\/?$/, '/');
    const hashes = await hashesOf(files);
    const ton = /^\s*0x/i.test(address) ? undefined : connect(options);
    const { chain, codeHash, picked } = await look(address.trim(), [...hashes.keys()], options, ton);
    const changes = parseJson('--recipe', options.recipe ?? '{}');
    checkObject('--recipe', changes);
    const recipe = parseRecipe('recipe', JSON.parse(JSON.stringify({ ...picked, ...(changes as object) })), 3);
    const used = recipeArtifacts(recipe);
    output.note(
        `Recipe: ${JSON.stringify(recipe)}`,
        ...[...hashes.keys()]
            .filter((name) => !used.includes(name))
            .map((name) => `Warning: the recipe does not use ${name}.`),
    );

    const version = Math.max(...Object.keys(recipe).map((field) => versionWith(recipe, field)));
    const deployment = {
        chain,
        address: address.trim(),
        codeHash,
        deployedAt: options.deployedAt ?? new Date().toISOString().slice(0, 10),
        commit: options.commit ?? '',
        explorer: '',
        artifacts: [...hashes].map(([name, sha256]) => ({ name, url: base + name, sha256 })),
        instructions: { version, steps: ['Run the recipe.'], recipe },
    };
    const verifiers = (project.proofVerifiers ??= []);
    const verifier = proofVerifierIn(verifiers, recipe, options.name);
    verifier.deployments = [...(verifier.deployments ?? []).filter((each) => !isAt(deployment)(each)), deployment];
    const text = `${JSON.stringify(project, null, 2)}\n`;
    const profile = parseProjectFile(text).proofVerifiers[verifiers.indexOf(verifier)]?.deployments.at(
        -1,
    ) as DeploymentProfile;

    const artifact = [...hashes.keys()].map((name) => `${name}=${path.resolve(name)}`);
    const check = await checkerOf(output, { rpc: options.rpc, artifact, cache: false })(profile, ton);
    const written = check.outcome === 'success';
    if (written) {
        writeFileAtomically(file, text, { replace: true });
    }
    process.exitCode = EXIT_CODES[check.outcome];
    output.result({ check, deployment, written }, [
        ...resultLines(check),
        written
            ? `${file} now has it. The URLs were not tried: publish the files, and run \`validation check --file\`.`
            : `${file} is unchanged. --recipe sets any field that was picked wrongly.`,
    ]);
}

/** By their names, which are their paths from here. */
async function hashesOf(files: string[]): Promise<Map<string, string>> {
    const hashes = new Map<string, string>();
    for (const file of files) {
        const name = path.relative('.', file).replaceAll(path.sep, '/');
        if (!RELATIVE_PATH.test(name)) {
            throw new InvalidInputError(
                file,
                'must be in or under this folder, with a path of letters, digits and _ . - / @',
            );
        }
        hashes.set(name, await hashOf(file).catch((error: unknown) => Promise.reject(fileError(file, error))));
    }
    return hashes;
}

async function look(address: string, names: string[], { rpc }: Options, ton?: Connection) {
    if (ton) {
        const chain = TON_CHAINS[ton.network];
        const { runs } = await readTonAccount({ chain, address }, { [chain]: ton.client }, AbortSignal.timeout(60_000));
        return { chain, codeHash: runs, picked: pickOnTon(names) };
    }
    if (!rpc) {
        throw new InvalidInputError('--rpc', 'is needed for an address on an EVM chain; EVM_RPC_URL gives it too');
    }
    const chain = await servedChain(rpc.trim(), AbortSignal.timeout(60_000));
    const run = { chains: { [chain]: rpc.trim() }, limits: checkLimits(), project: '.', begin() {}, returnTo() {} };
    const contract = await inJobFolder((folder) =>
        readEvmContract({ ...run, folder }, { chain, address, deployedAt: unixTime() }),
    );
    return { chain, codeHash: codeHashOf(contract.code), picked: pickOnEvm(names, contract) };
}

function proofVerifierIn(verifiers: ProofVerifierJson[], { kind }: Recipe, name?: string): ProofVerifierJson {
    const found = name === undefined ? verifiers : verifiers.filter((each) => each.name.trim() === name.trim());
    if (found.length === 1) {
        return found[0] as ProofVerifierJson;
    }
    if (name === undefined) {
        throw new InvalidInputError('--name', 'is needed, to say which proof verifier this is');
    }
    const added = {
        name,
        proofSystem: /plonk|fflonk/.exec(kind)?.[0].toUpperCase() ?? 'Groth16',
        needsTrustedSetup: true,
    };
    verifiers.push(added);
    return added;
}
