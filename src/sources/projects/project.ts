// Finding the contract and the compiler's build that a maintainer means.
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { messageOf } from '../../compilers/child/job';
import { LANGUAGE_NAMES } from '../../compilers/languages';
import { PACKAGES, type Tool } from '../../compilers/store/catalog';
import { offeredReleases } from '../../compilers/store/install';
import { toHex } from '../../input/bytes';
import { rebuild, withBuild } from '../compile/rebuild';
import { standsFor } from '../model/code-hash';
import { blueprintContracts, buildWithBlueprint } from './blueprint';
import type { Built } from './built';
import { buildPlan } from './files';
import { isSourceFile, pinnedRelease, type Plan, planOfFiles, plansIn } from './plans';

export interface Wish {
    /** A contract's name, or files. With `wanted` there may be none. */
    names: string[];
    /** Which of a Tact project's. */
    contract?: string;
    /** The compiler's npm release. */
    release?: string;
    /** The hash of deployed code. */
    wanted?: Buffer;
}

interface Candidate {
    name: string;
    /** With the project's own compiler, unless a release is given. */
    build(release?: string): Promise<Built>;
    /** What else to try, once its own compiler has been. */
    otherReleases(): string[];
}

export async function buildProject(project: string, wish: Wish, note: (line: string) => void): Promise<Built> {
    const { wanted, release } = wish;
    const candidates = candidatesOf(project, wish);
    if (!wanted) {
        return (candidates[0] as Candidate).build(release).catch(withAdvice);
    }
    const tried: string[] = [];
    const errors: unknown[] = [];
    async function attempt(candidate: Candidate, using?: string): Promise<Built | undefined> {
        note(`Building ${candidate.name}${using ? ` with ${using}` : ''}…`);
        try {
            const built = await candidate.build(using);
            tried.push(`${candidate.name} with ${built.bundle.npmVersion} gives ${toHex(built.codeHash)}`);
            return standsFor(wanted as Buffer, built.codeHash) ? built : undefined;
        } catch (error) {
            errors.push(error);
            tried.push(
                `${candidate.name}${using ? ` with ${using}` : ''}: ${messageOf(error).split('\n', 2).join(' ')}`,
            );
            return undefined;
        }
    }
    for (const isOwn of release ? [true] : [true, false]) {
        for (const candidate of candidates) {
            for (const using of isOwn ? [release] : candidate.otherReleases()) {
                const built = await attempt(candidate, using);
                if (built) {
                    return built;
                }
            }
        }
    }
    if (candidates.length === 1 && errors.length === tried.length) {
        withAdvice(errors[0]);
    }
    const cause =
        'The likely cause: it was deployed from another commit or with another compiler, or has been upgraded. Nothing was paid';
    throw new VerifierRegistryError(
        [
            `The account runs ${toHex(wanted)}, and nothing here compiles to that.`,
            ...tried.map((line) => `  ${line}`),
            cause,
        ].join('\n'),
    );
}

function withAdvice(error: unknown): never {
    if (
        error instanceof VerifierRegistryError &&
        /is not among the sources|was not provided in sources/.test(error.message)
    ) {
        error.message += "\nIf the project's own build generates that file, run it first and keep its output";
    }
    throw error;
}

function candidatesOf(project: string, wish: Wish): Candidate[] {
    const { names, wanted } = wish;
    if (names.length > 1 || names.some(isSourceFile)) {
        return [ofPlan(project, planOfFiles(project, names), wish)];
    }
    const ofBlueprint = blueprintContracts(project);
    const all = [
        ...ofBlueprint.map((name) => inBlueprint(project, name, wish)),
        ...plansIn(project)
            .filter(({ name }) => !ofBlueprint.includes(name))
            .map((plan) => ofPlan(project, plan, wish)),
    ];
    const chosen = names.length === 0 ? all : all.filter(({ name }) => name === names[0]);
    if (chosen.length === 0 || (chosen.length > 1 && !wanted)) {
        const known =
            all.length > 0
                ? `the project's contracts are: ${all.map(({ name }) => name).join(', ')}`
                : 'this folder has no Blueprint contract, tact.config.json or Acton.toml';
        throw new InvalidInputError('name', `must be a contract, or its source files; ${known}`);
    }
    return chosen;
}

function ofPlan(project: string, plan: Plan, { contract, wanted }: Wish): Candidate {
    const { name, language } = plan;
    const [own, ...others] = offeredReleases(project, PACKAGES[language]);
    return {
        name,
        otherReleases: () => others,
        async build(given) {
            // With an address, the account's code tells whether a guess is right.
            const release = given ?? (wanted ? undefined : pinnedRelease(project, language)) ?? own;
            if (contract !== undefined && language !== 'tact') {
                throw new InvalidInputError(
                    '--contract',
                    `is only for Tact, and ${name} is in ${LANGUAGE_NAMES[language]}`,
                );
            }
            if (release === undefined) {
                throw new VerifierRegistryError(
                    `${LANGUAGE_NAMES[language]} is not installed. \`verifier-registry compilers list ${language}\` shows the releases to install, and VERIFIER_FETCH_COMPILERS=1 fetches the newest`,
                );
            }
            return buildPlan(project, plan, release, contract, wanted);
        },
    };
}

/** Blueprint runs once. Other builds then compile the files that it read. */
function inBlueprint(project: string, name: string, { contract, wanted }: Wish): Candidate {
    let first: Built | undefined;
    return {
        name,
        // A Tact package is its own release's.
        otherReleases: () =>
            (first && first.bundle.compiler !== 'tact'
                ? offeredReleases(project, PACKAGES[first.bundle.compiler as Tool])
                : []
            ).filter((each) => each !== first?.bundle.npmVersion),
        async build(release) {
            first ??= await buildWithBlueprint(project, name, contract, wanted);
            if (release === undefined || release === first.bundle.npmVersion) {
                return first;
            }
            const bundle = withBuild(first.bundle, release);
            const { codeHash, findings, asm } = await rebuild(bundle, { project });
            return { bundle, codeHash, findings, asm };
        },
    };
}
