// Tact's `.pkg` file, which holds a contract's sources, the options that it was built with, and the result.
import { InvalidInputError } from '../../../wrappers/common/errors';
import { parseIdentifier } from '../../compilers/settings';
import { isBoc, parseBoc } from '../../input/cell';
import { parseJson } from '../../input/json';
import { checkDistinct, decodeSource, parsePath } from './files';
import { type Bundle, filenamesOf, type SourceFile } from './manifest';

export interface TactPackage {
    /** Which of the contracts in its sources it is for. */
    contract: string;
    entrypoint: string;
    options: Record<string, unknown>;
    files: SourceFile[];
}

export function parseTactPackage(file: SourceFile): TactPackage {
    const { filename } = file;
    const { name, sources, compiler } = fieldsOf(file);
    const { parameters } = Object(compiler) as { parameters?: unknown };
    if (typeof parameters !== 'string' || typeof sources !== 'object' || sources === null) {
        throw new InvalidInputError(filename, "is not a Tact package with its sources and the compiler's parameters");
    }
    const { entrypoint, options } = Object(parseJson(`${filename}, parameters`, parameters)) as Record<string, unknown>;
    const files = Object.entries(sources).map(([path, base64]) => {
        const name = parsePath(`a source in ${filename}`, withSlashes(path));
        return { filename: name, content: decodeSource(name, decodeExactly(name, base64)) };
    });
    const names = filenamesOf(files);
    checkDistinct(`the sources in ${filename}`, names);
    return {
        contract: parseIdentifier(`${filename}, name`, name),
        entrypoint: parsePath(`${filename}, entrypoint`, relativeTo(names, withSlashes(entrypoint))),
        options: Object(options) as Record<string, unknown>,
        files,
    };
}

/** Existing explorers show each listed file as text, and unpack no package. So its sources and its ABI are listed too. */
export function withReadableCopies(bundle: Bundle): Bundle {
    const [file] = bundle.files;
    if (bundle.compiler !== 'tact' || !file) {
        return bundle;
    }
    const { contract, files: sources } = parseTactPackage(file);
    const files = [file, ...sources, { filename: `${contract}.abi`, content: String(fieldsOf(file).abi) }];
    try {
        checkDistinct('the files', filenamesOf(files));
        return { ...bundle, files };
    } catch {
        return bundle;
    }
}

export function fieldsOf({ filename, content }: SourceFile): Record<string, unknown> {
    return Object(parseJson(filename, content)) as Record<string, unknown>;
}

/** The hash of the code that a package says it has, or `null` if that is no cell. Only compiling shows that it is true. */
export function statedCodeHash(file: SourceFile): Buffer | null {
    try {
        // Only base64, as readers of a package take it. `parseBoc` would take hex too.
        const { code } = fieldsOf(file);
        const bytes = Buffer.from(typeof code === 'string' ? code : '', 'base64');
        return isBoc(bytes) ? parseBoc('code', bytes).hash() : null;
    } catch {
        return null;
    }
}

/** Node and the `Buffer` of browsers read anything but true base64 differently, and would give two texts. */
function decodeExactly(filename: string, base64: unknown): Buffer {
    const bytes = Buffer.from(String(base64), 'base64');
    if (bytes.toString('base64') !== base64) {
        throw new InvalidInputError(filename, 'is not in base64 in its package');
    }
    return bytes;
}

/** A package that was built on Windows has that system's separators. */
function withSlashes(path: unknown): string {
    return String(path).replaceAll('\\', '/');
}

/** A project may name its entry file by an absolute path, which the package repeats. */
function relativeTo(names: string[], path: string): string {
    const fitting = /^(\w:)?\//.test(path) ? names.filter((name) => path.endsWith(`/${name}`)) : [];
    return fitting.sort((a, b) => b.length - a.length)[0] ?? path;
}
