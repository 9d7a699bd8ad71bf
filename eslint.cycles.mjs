// import-x/no-cycle passes over imports of types, and a circle through types is as hard to read as any other.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

/** The project's own files that a text imports, each with its place in the text. */
function importsOf(file, text = readFileSync(file, 'utf8')) {
    return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
        const base = path.resolve(path.dirname(file), fileName);
        const target = fileName.startsWith('.') && [`${base}.ts`, path.join(base, 'index.ts')].find(existsSync);
        return target ? [{ target, pos }] : [];
    });
}

function wayBack(from, home, visited) {
    if (from === home) {
        return [home];
    }
    if (visited.has(from)) {
        return null;
    }
    visited.add(from);
    for (const { target } of importsOf(from)) {
        const rest = wayBack(target, home, visited);
        if (rest) {
            return [from, ...rest];
        }
    }
    return null;
}

export const noImportCircle = {
    create: ({ filename, sourceCode, cwd, report }) => ({
        Program() {
            const visited = new Set();
            for (const { target, pos } of importsOf(filename, sourceCode.text)) {
                const circle = wayBack(target, filename, visited)?.map((file) => path.relative(cwd, file));
                if (circle) {
                    report({
                        loc: sourceCode.getLocFromIndex(pos),
                        message: `An import circle: ${circle.join(' → ')}`,
                    });
                }
            }
        },
    }),
};
