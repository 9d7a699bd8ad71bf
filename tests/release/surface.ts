// What users can depend on, as a line for each thing.
import type { Command } from 'commander';
import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';

/** Each export of each entry point, with the members of its classes, interfaces and constants. */
export function exportLines(): string[] {
    const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
    const entries = Object.entries<{ default?: string }>(exports).flatMap(([name, target]) =>
        target.default ? [[name, target.default.replace('./dist/', '').replace(/\.js$/, '.ts')]] : [],
    );
    const options = { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS, types: [] };
    const program = ts.createProgram(
        entries.map(([, file]) => file),
        options,
    );
    const checker = program.getTypeChecker();

    const isOurs = ({ declarations = [] }: ts.Symbol) =>
        declarations.some(
            (declaration) =>
                !declaration.getSourceFile().fileName.includes('node_modules') &&
                !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier),
        );

    function membersOf(symbol: ts.Symbol) {
        const types = [
            ...(symbol.flags & ts.SymbolFlags.Type ? [checker.getDeclaredTypeOfSymbol(symbol)] : []),
            ...(symbol.flags & ts.SymbolFlags.Value ? [checker.getTypeOfSymbol(symbol)] : []),
        ].flatMap((type) => (type.isUnion() ? type.types : [type]));
        const names = types.flatMap((type) =>
            type.isStringLiteral()
                ? [`'${type.value}'`]
                : type
                      .getProperties()
                      .filter(isOurs)
                      .map(({ name }) => name),
        );
        return [...new Set(names)];
    }

    return entries.flatMap(([entry, file]) =>
        checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))).flatMap((exported) => {
            const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
            const line = `${symbol.flags & ts.SymbolFlags.Value ? 'value' : 'type'} ${entry} ${exported.name}`;
            return [line, ...membersOf(symbol).map((member) => `${line} ${member}`)];
        }),
    );
}

export function commandLines(command: Command, above = 'command'): string[] {
    const line = `${above} ${command.name()}`;
    return [
        line,
        ...command.registeredArguments.map((_, index) => `${line} argument ${index + 1}`),
        ...command.options.flatMap(({ long, envVar }) =>
            [long, envVar].filter(Boolean).map((name) => `${line} ${name}`),
        ),
        ...command.commands.flatMap((child) => commandLines(child, line)),
    ];
}

export function fileLines(): string[] {
    return ['contracts', 'tlb', 'scripts'].flatMap((folder) =>
        readdirSync(folder, { recursive: true, encoding: 'utf8' })
            .filter((name) => name.includes('.'))
            .map((name) => `file ${folder}/${name.replaceAll('\\', '/')}`),
    );
}
