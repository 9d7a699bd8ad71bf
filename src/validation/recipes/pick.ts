// Choosing a recipe from a maintainer's own files. It only guesses: the rehearsal decides.
import { createRequire } from 'node:module';
import { readFileSync } from 'node:fs';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { findRelease, installAdvice, installedReleases } from '../../compilers/installed';
import type { SolcSettings } from '../model/recipe';
import { compile, type Solc } from './child/solidity';
import { isSameCode, solcVersionOf } from './evm/bytecode';
import type { EvmContract } from './evm/node';
import { PACKAGES } from '../../compilers/store/catalog';

/** The defaults of solc, Hardhat and Foundry, and the usual changes to them. */
const USUAL_SETTINGS: SolcSettings[] = [undefined, 'paris', 'shanghai'].flatMap((evmVersion) =>
    [200, 0, 1000, 10_000, 1_000_000].map((runs) => ({
        optimizer: runs ? { enabled: true, runs } : { enabled: false },
        evmVersion,
    })),
);

const textOf = (name: string) => readFileSync(name, 'utf8');
const ending = (names: string[], pattern: RegExp) => names.filter((name) => pattern.test(name));
const listed = (names: string[]) => (names.length > 0 ? names : undefined);
const keyAmong = (names: string[]) =>
    names.find(
        (name) => /\.(bin|vk)$/.test(name) || (/\.(json|vkey)$/.test(name) && /"(vk_beta_2|G2)"/.test(textOf(name))),
    );

export function pickOnEvm(names: string[], contract: EvmContract): object {
    const implementation = contract.route === 'proxy' ? contract.implementation : undefined;
    const [[circuit], [powersOfTau], [provingKey]] = [/\.r1cs$/, /\.ptau$/, /\.zkey$/].map((pattern) =>
        ending(names, pattern),
    ) as [string[], string[], string[]];
    const solidity = ending(names, /\.sol$/);
    const [source, ...includes] = [
        ...ending(names, /\.json$/).filter((name) => textOf(name).includes('"Solidity"')),
        ...solidity,
    ];
    if (!circuit || !powersOfTau || !source) {
        const verificationKey = keyAmong(names);
        if (!verificationKey) {
            throw new InvalidInputError(
                'artifact',
                'give a verification key; or the .r1cs, .ptau and Solidity files, and for Groth16 the .zkey',
            );
        }
        return { kind: 'groth16-key', verificationKey, implementation };
    }
    const scheme = /\b(Ff|P)lonkVerifier\b/
        .exec([source, ...includes].map(textOf).join())?.[0]
        .replace('Verifier', '')
        .toLowerCase();
    const solc = solcVersionOf(contract.code) ?? installed('solc');
    const circom = ending(names, /\.circom$/);
    const main = circom.find((name) => /^\s*component\s+main\b/m.test(textOf(name))) ?? circom[0];
    return {
        kind: `${scheme ?? 'groth16'}-solidity`,
        circuit,
        powersOfTau,
        source,
        includes: listed(includes),
        implementation,
        solc,
        provingKey: scheme ? undefined : provingKey,
        snarkjs: installed('snarkjs'),
        settings: source.endsWith('.sol') ? settingsFor(solidity, solc, contract.code) : undefined,
        circom: main && {
            release: installed(PACKAGES.circom),
            main,
            includes: listed(circom.filter((name) => name !== main)),
            optimization: 1,
        },
    };
}

/** The first source is the entry point. */
export function pickOnTon(names: string[]): object {
    const [first = '', ...others] = ending(names, /\.(fc|func|tolk|tact)$/);
    const common = { includes: listed(others), verificationKey: keyAmong(names) };
    if (first.endsWith('.tolk')) {
        return { kind: 'tolk', tolk: installed(PACKAGES.tolk), entrypoint: first, ...common };
    }
    if (first.endsWith('.tact')) {
        const contract = /^\s*contract\s+(\w+)/m.exec(textOf(first))?.[1];
        return { kind: 'tact', tact: installed(PACKAGES.tact), entrypoint: first, contract, ...common };
    }
    if (!first) {
        throw new InvalidInputError(
            'artifact',
            "give the contract's FunC, Tolk or Tact files, with the main one first",
        );
    }
    return { kind: 'func', func: installed(PACKAGES.func), targets: [first], ...common };
}

function settingsFor(files: string[], release: string, deployed: string): SolcSettings | undefined {
    const folder = findRelease(process.cwd(), 'solc', release)?.folder;
    const solc = folder && (createRequire(__filename)(folder) as Solc);
    const sources = Object.fromEntries(files.map((name) => [name, { content: textOf(name) }]));
    return USUAL_SETTINGS.find((settings) => {
        try {
            return (
                solc &&
                compile(solc, { sources, settings }).some(({ code, immutables }) =>
                    isSameCode(code, deployed, immutables),
                )
            );
        } catch {
            return false;
        }
    });
}

function installed(name: string): string {
    const version = installedReleases(process.cwd(), name)[0];
    if (!version) {
        throw new InvalidInputError('artifact', `these files need ${name}; ${installAdvice([name])}`);
    }
    return version;
}
