// In FunC the standard library is a file like any other, so each name that readers know must be held to its meaning.
import { type CodeToken, followersOf, nestingOf } from './code-tokens';
import type { FuncDefinitions, FuncFunction } from './func-definitions';
import { BUILT_IN, meaningOf, STANDARD } from './func-standard';
import { isSafeName, unsafeName } from './program';
import type { Report } from './report';

/** `x.f()` calls `.f` if there is one, and else `f`. So does `x~f()` with `~f`. */
export function baseName(name: string): string {
    return name.replace(/^[.~](?=.)/, '');
}

/** `isCalledElsewhere` if code that is not among these files may call any of it. */
export function examineFunc({ functions, globals }: FuncDefinitions, report: Report, isCalledElsewhere = false): void {
    const mentioned = new Set(functions.flatMap(({ tokens }) => tokens.map(({ text }) => baseName(text))));
    const firstOf = new Map(functions.toReversed().map((each) => [each.name, each]));
    for (const found of functions) {
        const { name, asm } = found;
        // What nothing calls leaves no instruction. An operator is called by its sign.
        if (asm && !isCalledElsewhere && !mentioned.has(baseName(name)) && !isOperator(name)) {
            continue;
        }
        if (!asm && !isSafeName(name)) {
            report.add(found, `The name ${unsafeName(name)}`);
        }
        if (asm && asm.body !== firstOf.get(name)?.asm?.body) {
            report.add(found, `${name} is defined twice, in two ways. Keep one`);
        }
        examineMeaning(found, report);
    }
    const called = new Set(functions.flatMap(({ tokens }) => tokens.filter(isCall).map(({ text }) => baseName(text))));
    for (const global of globals.filter(({ text }) => isStandard(text) && called.has(baseName(text)))) {
        report.add(global, `The variable ${global.text} is called as if it were the standard function. Rename it`);
    }
    functions.forEach((found) => examineLocals(found, report));
}

function examineMeaning(found: FuncFunction, report: Report): void {
    const { name, asm, isImpure } = found;
    const instructions = asm ? report.readAsm(found, asm.body) : null;
    const standard = STANDARD.get(name) ?? STANDARD.get(baseName(name));
    const isSame = asm && instructions && standard?.meanings.includes(meaningOf(asm.stack, instructions));
    if (asm && !isSame) {
        report.addOwnAsm(found, instructions);
    }
    if (!isSame && (isStandard(name) || isOperator(name))) {
        const fix = "Rename it, or use stdlib.fc's definition";
        report.add(found, `${name} is a standard name, and has other instructions, arguments or results here. ${fix}`);
    } else if (!isImpure && (standard?.isImpure || asm?.stack.endsWith('>'))) {
        report.add(
            found,
            `${name} is not marked impure, so FunC can leave out calls to it. Add \`impure\`, or remove the calls`,
        );
    }
}

/** A variable can hold a function, and hides any other of its name from its assignment to the end of its block. */
function examineLocals({ tokens }: FuncFunction, report: Report): void {
    const blocks = [new Set<string>()];
    let [mentioned, depth, assignedAt] = [[] as CodeToken[], 0, -1];
    tokens.forEach((token, index) => {
        const { kind, text } = token;
        if (text === '=' || (text === '{' && depth === 0)) {
            for (const constant of mentioned.filter((each) => /^(true|false|nil|Nil)$/.test(each.text))) {
                report.add(
                    constant,
                    `${constant.text} may be a variable here, and not the constant. Rename the variable`,
                );
            }
            assignedAt = depth;
        }
        if (text === ';' || text === '{' || (/^[,)\]]$/.test(text) && depth <= assignedAt)) {
            mentioned.forEach((each) => blocks.at(-1)?.add(baseName(each.text)));
            [mentioned, assignedAt] = [[], -1];
        }
        depth += nestingOf(token);
        if (text === '{') {
            blocks.push(new Set(blocks.at(-1)));
        } else if (text === '}') {
            // The condition of `do … until` sees the block's variables.
            blocks.splice(tokens[index + 1]?.text === 'until' ? -2 : -1, 1);
        } else if (kind === 'string' || !isStandard(text)) {
            return;
        } else if (!isCall(token, index, tokens) || !blocks.at(-1)?.has(baseName(text))) {
            mentioned.push(...(tokens[index + 1]?.text === '(' ? [] : [token]));
        } else {
            report.add(
                token,
                `${baseName(text)} may be a variable here, and not the standard function. Rename the variable`,
            );
        }
    });
}

/** A function may stand in brackets, and its argument need not. */
function isCall(_: CodeToken, index: number, tokens: CodeToken[]): boolean {
    return !/^([^\w"(]*|impure|inline|inline_ref|method_id|asm)$/.test(followersOf(tokens, index)[0] ?? '');
}

function isStandard(name: string): boolean {
    const base = baseName(name);
    return STANDARD.has(name) || STANDARD.has(base) || STANDARD.has(`~${base}`) || BUILT_IN.has(base);
}

/** Such as `_+_` or `^_+=_`. */
function isOperator(name: string): boolean {
    return /^(\^?_[^\w]+|[-~])_$/.test(name);
}
