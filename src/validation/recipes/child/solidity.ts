// Compiles a project's sources and the verifier that its key generates, and finds both in the deployed code.
import type { SolcSettings } from '../../model/recipe';
import { isAltered, isSameCode, solcVersionOf, type Span } from '../evm/bytecode';

export interface Solc {
    compile(input: string): string;
}

export interface SolcInput {
    sources: Record<string, { content: string }>;
    settings?: SolcSettings;
}

interface Contract {
    name: string;
    code: string;
    immutables: Span[];
    hasLibraries: boolean;
    /** It and all that it inherits. */
    lineage: { id: number; members: AstNode[] }[];
    id: number;
}

interface AstNode {
    id: number;
    name?: string;
    nodeType: string;
    nodes?: AstNode[];
    linearizedBaseContracts?: number[];
    overrides?: unknown;
}

interface SolcOutput {
    errors?: { severity: string; type: string; message: string }[];
    sources?: Record<string, { ast: AstNode }>;
    contracts?: Record<
        string,
        Record<string, { evm: { deployedBytecode: { object: string; immutableReferences?: Record<string, Span[]> } } }>
    >;
}

/** What keeps a comparison from a result. `isAltered` if it shows the source to differ from the code. */
export interface Mismatch {
    step: 'compile' | 'source';
    problem: string;
    isAltered?: true;
}

export type Comparison = { notChecked: string[] } | Mismatch;

/** With no import callback, solc reads no file. */
export function compile(solc: Solc, { sources, settings }: SolcInput): Contract[] {
    const outputSelection = {
        '*': { '': ['ast'], '*': ['evm.deployedBytecode.object', 'evm.deployedBytecode.immutableReferences'] },
    };
    const input = {
        language: 'Solidity',
        sources,
        settings: { ...settings, modelChecker: undefined, outputSelection },
    };
    const output = JSON.parse(solc.compile(JSON.stringify(input))) as SolcOutput;
    const error = output.errors?.find(({ severity }) => severity === 'error');
    if (error) {
        throw new Error(
            `solc stopped with ${error.type}: ${error.message}. Check its release, the settings, and that every import is listed`,
        );
    }
    const definitions = Object.entries(output.sources ?? {}).flatMap(([file, { ast }]) =>
        (ast.nodes ?? []).filter(({ nodeType }) => nodeType === 'ContractDefinition').map((node) => ({ file, node })),
    );
    const byId = new Map(definitions.map(({ node }) => [node.id, node]));
    return definitions.map(({ file, node: { id, name = '', linearizedBaseContracts = [] } }) => {
        const { object: code = '', immutableReferences = {} } =
            output.contracts?.[file]?.[name]?.evm.deployedBytecode ?? {};
        const lineage = linearizedBaseContracts.map((base) => ({ id: base, members: byId.get(base)?.nodes ?? [] }));
        const hasLibraries = Object.keys(settings?.libraries ?? {}).length > 0;
        return { id, name, code, lineage, hasLibraries, immutables: Object.values(immutableReferences).flat() };
    });
}

/** `generated` is the code of the key's own verifier, with the same settings. `named` is the deployed contract's name, if stated. */
export function compare(contracts: Contract[], generated: string, deployed: string, named?: string): Comparison {
    const candidates = contracts.filter(({ name, code }) => code !== '' && name === (named ?? name));
    const own = candidates.find(({ code, immutables }) => isSameCode(code, deployed, immutables));
    if (!own) {
        return mismatchOf(candidates, deployed, named);
    }
    if (isSameCode(generated, deployed)) {
        return { notChecked: [] };
    }
    const inherited = contracts.filter(({ id }) => own.lineage.some((base) => base.id === id));
    const verifier = inherited.find(({ code }) => isSameCode(generated, code));
    const heirs = own.lineage.slice(
        0,
        own.lineage.findIndex(({ id }) => id === verifier?.id),
    );
    // A virtual modifier or helper can leave the base's code as it was generated, and let an heir replace what it does.
    const names = new Set(verifier?.lineage.flatMap(({ members }) => members.map(({ name }) => name)));
    const isOverridden = heirs.some(({ members }) =>
        members.some(({ name, overrides }) => overrides && names.has(name)),
    );
    if (!verifier || isOverridden) {
        return inherited.some(({ code }) => isAltered(generated, code))
            ? {
                  step: 'source',
                  problem: 'the source holds the generated verifier with other constants or instructions',
                  isAltered: true,
              }
            : {
                  step: 'source',
                  problem: `${short(own.name)} does not hold, unchanged, the verifier that this snarkjs generates; name the release that generated it, or use the groth16-key recipe`,
              };
    }
    const around = `the code of ${short(own.name)} around the generated verifier`;
    return {
        notChecked: [
            around,
            ...(own.immutables.length > 0 ? ['the values of its immutables'] : []),
            ...(own.hasLibraries ? ['its linked libraries'] : []),
        ],
    };
}

function mismatchOf(candidates: Contract[], deployed: string, named?: string): Mismatch {
    const unable = (problem: string): Mismatch => ({ step: 'compile', problem });
    if (candidates.length === 0) {
        return unable(`the source has no contract${named ? ` named ${named}` : ''} that can be deployed`);
    }
    if (candidates.some(({ code }) => code.includes('__$'))) {
        return unable('the source needs libraries; give their addresses in settings.libraries');
    }
    if (candidates.some(({ code, immutables }) => isAltered(code, deployed, immutables))) {
        return {
            ...unable('the source is not the code at the address, which has other constants or instructions'),
            isAltered: true,
        };
    }
    const [theirs, ours] = [solcVersionOf(deployed), solcVersionOf(candidates[0]?.code ?? '')];
    return unable(
        theirs && ours && theirs !== ours
            ? `the code at the address was built by solc ${theirs}; state that release`
            : "the source gives other code than is at the address; state the exact settings, and list the deployed contract's own source under its own path, or give solc's standard JSON input",
    );
}

/** A comment has 500 bytes. */
function short(name: string): string {
    return name.slice(0, 64);
}
