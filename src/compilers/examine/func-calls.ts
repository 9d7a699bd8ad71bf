// FunC drops a call whose result is unused, unless it knows by then that the function is impure. A check can vanish so.
import { textsOf } from './code-tokens';
import type { FuncDefinitions, FuncFunction } from './func-definitions';
import { baseName } from './func-rules';
import type { Procedures } from './program';
import type { Report } from './report';

export function examineCalls({ functions }: FuncDefinitions, procedures: Procedures, report: Report): void {
    const effectful = withEffects(functions, procedures);
    const place = new Map([...procedures.keys()].map((name, index) => [name, index]));
    const everPure = new Set(functions.filter(({ isImpure }) => !isImpure).map(({ name }) => name));
    const defined = new Set(functions.map(({ name }) => name));

    for (const caller of functions.filter(({ hasCode }) => hasCode)) {
        const emitted = new Map<string, number>();
        for (const name of procedures
            .get(caller.name)
            ?.flatMap((each) => (/CALL|JMP|PREPARE/.test(each.name) ? each.operands : [])) ?? []) {
            emitted.set(name, (emitted.get(name) ?? 0) + 1);
        }
        // A call needs no brackets, so every mention counts, unless a variable has the name too.
        const assigned = new Set(textsOf(caller.tokens).filter((_, at, texts) => texts[at + 1] === '='));
        caller.tokens.forEach((call, at) => {
            const name = defined.has(call.text) ? call.text : baseName(call.text);
            // One that is called before it is declared is taken to be pure.
            const mayBeDropped = everPure.has(name) || (place.get(name) ?? 0) > (place.get(caller.name) ?? Infinity);
            const isVariable = assigned.has(name) && caller.tokens[at + 1]?.text !== '(';
            if (isVariable || !place.has(name) || !effectful.has(name) || !mayBeDropped) {
                return;
            }
            emitted.set(name, (emitted.get(name) ?? 0) - 1);
            if (emitted.get(name) === -1) {
                const fix = 'Declare it impure before its first use, or remove the call';
                report.add(
                    call,
                    `FunC leaves out a call to ${name} in ${caller.name}, though it can throw or change something. ${fix}`,
                );
            }
        });
    }
}

/** The functions that throw, set a global or call an impure one, at any remove. */
function withEffects(functions: FuncFunction[], procedures: Procedures): Set<string> {
    const callers = new Map<string, FuncFunction[]>();
    for (const caller of functions) {
        for (const name of new Set(textsOf(caller.tokens).flatMap((text) => [text, baseName(text)]))) {
            callers
                .set(name, callers.get(name) ?? [])
                .get(name)
                ?.push(caller);
        }
    }
    const acts = ({ name, isImpure, asm }: FuncFunction) =>
        asm ? isImpure : procedures.get(name)?.some((instruction) => /^(THROW|SETGLOB)/.test(instruction.name));
    const found = new Set(functions.filter(acts).map(({ name }) => name));
    for (const name of found) {
        callers.get(name)?.forEach((caller) => found.add(caller.name));
    }
    return found;
}
