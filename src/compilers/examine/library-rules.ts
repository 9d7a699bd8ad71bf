// Tolk and Tact bring their own standard libraries. What a project did not import, it could define in its own way.
import type { Definition } from './definitions';
import type { Report } from './report';

export function examineDefinitions(own: Definition[], library: Definition[], report: Report): void {
    const [names, texts] = [
        new Set(library.map(({ name }) => name)),
        new Set(library.map(({ name, text }) => name + text)),
    ];
    for (const found of own.filter(({ name, text }) => !texts.has(name + text))) {
        if (names.has(found.name)) {
            report.add(found, meansSomethingElse(found.name));
        }
        if (found.asm !== undefined) {
            report.addOwnAsm(found, report.readAsm(found, found.asm));
        }
    }
}

export function meansSomethingElse(name: string): string {
    return `${name} is a name from the standard library, and means something else here. Rename it, or import it`;
}
