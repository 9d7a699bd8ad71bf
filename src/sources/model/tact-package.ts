// Tact's `.pkg` file, which holds a contract's sources and the options that it was built with.
import { InvalidInputError } from '../../../wrappers/common/errors';
import { parseIdentifier } from '../../compilers/settings';
import { parseJson } from '../../input/json';
import { checkDistinct, decodeSource, parsePath } from './files';
import { filenamesOf, type SourceFile } from './manifest';

export interface TactPackage {
    contract: string;
    entrypoint: string;
    options: Record<string, unknown>;
    files: SourceFile[];
}

export function parseTactPackage({ filename, content }: SourceFile): TactPackage {
    const { name, sources, compiler } = Object(parseJson(filename, content)) as Record<string, unknown>;
    const { parameters } = Object(compiler) as { parameters?: unknown };
    if (typeof parameters !== 'string' || typeof sources !== 'object' || sources === null) {
        throw new InvalidInputError(filename, "is not a Tact package with its sources and the compiler's parameters");
    }
    const { entrypoint, options } = Object(parseJson(`${filename}, parameters`, parameters)) as Record<string, unknown>;
    const files = Object.entries(sources).map(([path, base64]) => {
        const name = pathOf(`a source in ${filename}`, path);
        return { filename: name, content: decodeSource(name, Buffer.from(String(base64), 'base64')) };
    });
    checkDistinct(`the sources in ${filename}`, filenamesOf(files));
    return {
        contract: parseIdentifier(`${filename}, name`, name),
        entrypoint: pathOf(`${filename}, entrypoint`, entrypoint),
        // Packages from before Tact 1.6 state an option that has since gone.
        options: Object.fromEntries(
            Object.entries(Object(options) as object).filter(([name]) => name !== 'masterchain'),
        ),
        files,
    };
}

/** A package that was built on Windows has that system's separators. */
function pathOf(field: string, path: unknown): string {
    return parsePath(field, String(path).replaceAll('\\', '/'));
}
