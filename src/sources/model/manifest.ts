// The JSON that an item points to, in the form that existing explorers read.
import { InvalidInputError } from '../../../wrappers/common/errors';
import type { SourcesGrade } from '../../compilers/examine/grade';
import { TON_PACKAGES } from '../../compilers/packages';
import { parseImportMappings, parseOptimizationLevel } from '../../compilers/settings';
import { parseBytes } from '../../input/bytes';
import { parseJson } from '../../input/json';
import { parseItems, textLike } from '../../input/shapes';
import { contentId, idInUrl } from './content-id';
import { checkDistinct, MAX_FILES, parsePath } from './files';

export interface SourceFile {
    filename: string;
    content: string;
}

export interface CompilerSettings {
    /** `func`, `tolk` or `tact`. Live manifests also have `fift`. */
    compiler: string;
    /** The compiler's own version. Empty if none is stated. */
    version: string;
    /** The exact release of its npm package. Live manifests have none. */
    npmVersion?: string;
    optimizationLevel?: number;
    /** Tolk's aliases, such as `@gen`, and their folders. */
    importMappings?: Record<string, string>;
    /** What the compiler is given: FunC's files in order, Tolk's entry file, or Tact's `.pkg`. Live manifests may list several of those. */
    targets: string[];
}

/** All that it takes to compile a contract. */
export interface Bundle extends CompilerSettings {
    files: SourceFile[];
}

/** A manifest as it was read. Of its fields, a quorum checks neither the date nor the address. */
export interface Manifest extends CompilerSettings {
    codeHash: Buffer;
    /** In milliseconds. `null` if none is stated. */
    verificationDate: number | null;
    knownContractAddress: string | null;
    commandLine?: string;
    /** The publisher's word, which backends of earlier releases sign without checking. `null` if none is stated. */
    statedGrade: SourcesGrade | null;
    files: { filename: string; contentId: string }[];
}

const PACKAGES: Record<string, string> = TON_PACKAGES;
const LAST_DATE = 8.64e15;

const parseWord = textLike(/^[\w.+-]*$/, 'must be a short text of letters, digits and . + -');

/** Other services write fields of their own, which are passed over. */
export function parseManifest(bytes: Uint8Array): Manifest {
    const json = Object(parseJson('manifest', bytes)) as Record<string, unknown>;
    const compiler = parseWord('manifest.compiler', json.compiler);
    const settings = Object(json.compilerSettings) as Record<string, unknown>;
    const sources = parseItems('manifest.sources', json.sources, 1, MAX_FILES, (field, item) => {
        const { filename, url, includeInCommand, isEntrypoint } = Object(item) as Record<string, unknown>;
        const file = { filename: parsePath(`${field}.filename`, filename), contentId: idInUrl(`${field}.url`, url) };
        const isTarget = { func: includeInCommand, tact: file.filename.endsWith('.pkg') }[compiler] ?? isEntrypoint;
        return { file, isTarget: isTarget === true };
    });
    const files = sources.map(({ file }) => file);
    checkDistinct('manifest.sources', filenamesOf(files));

    const targets = sources.filter(({ isTarget }) => isTarget).map(({ file }) => file.filename);
    const { verificationDate: date, knownContractAddress: address } = json;
    const { npmBuild, optimizationLevel: level, commandLine, importMappings: mappings } = settings;
    return {
        compiler,
        version: parseWord(`manifest.compilerSettings.${compiler}Version`, settings[`${compiler}Version`] ?? ''),
        ...(npmBuild !== undefined && { npmVersion: parseNpmBuild(compiler, npmBuild) }),
        ...(level !== undefined && { optimizationLevel: parseOptimizationLevel('manifest optimizationLevel', level) }),
        ...(mappings !== undefined && { importMappings: parseImportMappings('manifest importMappings', mappings) }),
        ...(typeof commandLine === 'string' && { commandLine }),
        targets,
        codeHash: parseBytes('manifest.hash', json.hash, 32),
        verificationDate: typeof date === 'number' && date >= 0 && date <= LAST_DATE ? date : null,
        knownContractAddress: typeof address === 'string' && address !== '' ? address : null,
        statedGrade: json.grade === 'verified' || json.grade === 'matches only' ? json.grade : null,
        files,
    };
}

function parseNpmBuild(compiler: string, value: unknown): string {
    const [field, prefix] = ['manifest.compilerSettings.npmBuild', `${PACKAGES[compiler]}@`];
    if (typeof value !== 'string' || !value.startsWith(prefix)) {
        throw new InvalidInputError(field, `must be ${prefix} and a release`);
    }
    return parseWord(field, value.slice(prefix.length));
}

export function formatManifest(
    bundle: Bundle,
    facts: Pick<Manifest, 'codeHash' | 'verificationDate' | 'knownContractAddress'> & { grade?: SourcesGrade },
): Buffer {
    const { compiler, version, npmVersion, optimizationLevel, importMappings, targets, files } = bundle;
    // Readers take FunC's order of compilation from the order of the list.
    const placeOf = ({ filename }: SourceFile) => (targets.includes(filename) ? targets.indexOf(filename) : MAX_FILES);
    const sources = files
        .toSorted((a, b) => placeOf(a) - placeOf(b))
        .map(({ filename, content }) => ({
            url: `ipfs://${contentId(Buffer.from(content))}`,
            filename,
            isEntrypoint: filename === targets.at(-1),
            ...(compiler === 'func' && {
                includeInCommand: targets.includes(filename),
                // Explorers may fold a standard library away, and nobody has checked that a file is one.
                isStdLib: false,
                hasIncludeDirectives: /^[ \t]*#include\b/m.test(content),
            }),
        }));
    const manifest = {
        compiler,
        compilerSettings: {
            [`${compiler}Version`]: version,
            ...(compiler === 'func' && { commandLine: commandLineOf(bundle) }),
            npmBuild: npmVersion && `${PACKAGES[compiler]}@${npmVersion}`,
            optimizationLevel,
            importMappings,
        },
        hash: facts.codeHash.toString('base64'),
        verificationDate: facts.verificationDate,
        knownContractAddress: facts.knownContractAddress ?? '',
        grade: facts.grade,
        sources,
    };
    return Buffer.from(JSON.stringify(manifest));
}

/** The arguments of the `func` binary that do the same. */
function commandLineOf({ optimizationLevel, targets }: CompilerSettings): string {
    return [...(optimizationLevel === undefined ? [] : [`-O${optimizationLevel}`]), '-SPA', ...targets].join(' ');
}

export function filenamesOf(files: { filename: string }[]): string[] {
    return files.map(({ filename }) => filename);
}

/** Such as "FunC 0.4.6". */
export function compilerName({ compiler, version }: CompilerSettings): string {
    const name = compiler === 'func' ? 'FunC' : compiler.replace(/^./, (first) => first.toUpperCase());
    return `${name} ${version}`.trim();
}
