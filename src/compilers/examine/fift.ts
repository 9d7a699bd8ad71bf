// Reads the part of Fift that only assembles, as Fift reads it, and refuses all the rest. Fift passes an instruction its
// operands on a stack that also holds the code built so far, so each word is allowed only the values pushed for it.
import { OPERANDS } from './fift-words';
import { decodeOpcodes, type Instruction } from './opcodes';

/** Its message goes on from a subject, such as "The asm function foo". */
export class NotAllowed extends Error {}

/** Number, register, text, Bytes; a builder, slice or cell of data; a builder (k) or Cell of code that was read here. */
type Type = 'n' | 'r' | 't' | 'B' | 'b' | 's' | 'c' | 'k' | 'C';

interface Block {
    opener: string;
    values: { type: Type; text: string }[];
}

export const RUNS_CONSTANT = 'runs a constant as code. Write its instructions out';

/** How TonUtil stores an amount of coins. The compilers do not load that library, so projects spell it out. */
const STORE_COINS = '-1 { 1+ 2dup 8 * ufits } until rot over 4 u, -rot 8 * u,';
/** A comment; or a string, or text up to a bar, which may both hold spaces; or any other word. */
const WORD = new RegExp(
    `[ \\t]*(?://(?:[ \\t].*)?$|(${literally(STORE_COINS)}|(?:abort)?"[^"]*"|124 word [^|]*\\||[^ \\t]+)(?![^ \\t]))`,
    'gsy',
);
const LITERALS: [RegExp, Type][] = [
    [/^(-?(\d+|0x[\da-fA-F]+|0b[01]+)|true|false)$/, 'n'],
    [/^(s(\d|1[0-5]|\(-[12]\))|c[0-57])$/, 'r'],
    [/^(x\{[\da-fA-F]*_?\}|b\{[01]*\})$/, 's'],
    [/^B\{[\da-fA-F]*\}$/, 'B'],
    [/^("[^"]*"|124 word [^|]*\|)$/, 't'],
];
/** The ways to make a constant: what each word takes, and what it gives. */
const CONSTANTS = new Map<string, [string, Type]>([
    ['<b', ['', 'b']],
    ['u,', ['bnn', 'b']],
    ['i,', ['bnn', 'b']],
    ['s,', ['bs', 'b']],
    ['$,', ['bt', 'b']],
    ['B,', ['bB', 'b']],
    ['ref,', ['bc', 'b']],
    [STORE_COINS, ['bn', 'b']],
    ['b>', ['b', 'c']],
    ['b>spec', ['b', 'c']],
    ['<s', ['c', 's']],
    ['$>B', ['t', 'B']],
    ['x>B', ['t', 'B']],
    ['base64>B', ['t', 'B']],
    ['B>boc', ['B', 'c']],
    ['hashu', ['c', 'n']],
    ['hash', ['c', 'n']],
    ['hash>libref', ['n', 'c']],
    ['>libref', ['c', 'c']],
    ['s()', ['n', 'r']],
    ['c()', ['n', 'r']],
    ['<>', ['nn', 'n']],
    ['=', ['nn', 'n']],
]);
const USES_OF_A_BLOCK = 'CONT|IFJMP|IFNOTJMP|(REPEAT|UNTIL|AGAIN)(BRK)?|ATEXIT|ATEXITALT|SETEXITALT';
/** What opens a block, and what may close it. Any other closer would reach into the code around it. */
const BLOCKS: [opener: RegExp, closer: RegExp][] = [
    [/^<\{$/, new RegExp(`^\\}>(c|IF|IFNOT|${USES_OF_A_BLOCK})?$`)],
    [new RegExp(`^((${USES_OF_A_BLOCK}):|\\}>(ELSE|DO|CATCH))<\\{$`), /^\}>$/],
    [/^IF(NOT)?:<\{$/, /^\}>(ELSE(<\{|:))?$/],
    [/^WHILE(BRK)?:<\{$/, /^\}>DO(<\{|:)$/],
    [/^TRY:<\{$/, /^\}>CATCH<\{$/],
];

/** Reads an asm body, or a procedure's, a line at a time. `isDeclared` knows the program's procedures and globals. */
export class CodeReader {
    /** A word that opens or closes a block counts as one. */
    readonly instructions: Instruction[] = [];
    private readonly outer: Block[] = [];
    private block: Block = { opener: '', values: [] };

    constructor(private readonly isDeclared: (name: string) => boolean) {}

    get isInBlock(): boolean {
        return this.outer.length > 0;
    }

    readLine(line: string): void {
        for (const [, word] of requirePlain(line).matchAll(WORD)) {
            if (word !== undefined) {
                this.readWord(word);
            }
        }
    }

    finish(): Instruction[] {
        if (this.isInBlock) {
            throw new NotAllowed(`leaves ${this.block.opener} open. Close it in the same function`);
        }
        this.take('', 'its end', true);
        return this.instructions;
    }

    private readWord(word: string): void {
        const [operands, constant] = [OPERANDS.get(word), CONSTANTS.get(word)];
        if (operands !== undefined) {
            this.instructions.push({ name: word, operands: this.take(operands, word, true) });
        } else if (constant) {
            // Only short ones are ever compared, and a long one would be copied again at each word.
            const text = [...this.take(constant[0], word), word].join(' ');
            this.push(constant[1], text.length > 40 ? '…' : text);
        } else if (word.startsWith('}>')) {
            this.close(word);
        } else if (word.endsWith('<{')) {
            this.open(word);
        } else if (word === '@addop' || word === 'CUSTOMOP') {
            this.addRaw(this.take('s', word, true).join());
        } else if (word === 'swap' && this.block.values.length >= 2) {
            this.block.values.push(...this.block.values.splice(-2).reverse());
        } else if (/^abort"[^"]*"$/.test(word)) {
            // Had it fired, there would be no code.
            this.take('n', 'abort"');
        } else {
            const type = LITERALS.find(([form]) => form.test(word))?.[1] ?? (this.isDeclared(word) && 'n');
            this.push(type || refuseWord(word), word);
        }
    }

    private push(type: Type, text: string): void {
        this.block.values.push({ type, text });
    }

    /** `isAll` for a word that adds to the code, which must lie right under its operands. */
    private take(types: string, word: string, isAll = false): string[] {
        const { values } = this.block;
        const taken = values.splice(isAll ? 0 : Math.max(0, values.length - types.length));
        const given = taken.map(({ type }) => type).join('');
        if (given !== types) {
            const isData = given === types.replaceAll('C', 'c').replace('k', 'b');
            throw new NotAllowed(
                isData ? RUNS_CONSTANT : `has operands that do not fit ${word}. Give each instruction its own`,
            );
        }
        return taken.map(({ text }) => text);
    }

    private open(opener: string): void {
        if (!BLOCKS.some(([form]) => form.test(opener))) {
            refuseWord(opener);
        }
        if (opener !== '<{') {
            this.take('', opener, true);
        }
        this.instructions.push({ name: opener, operands: [] });
        this.outer.push(this.block);
        this.block = { opener, values: [] };
    }

    private close(closer: string): void {
        const { opener } = this.block;
        if (!BLOCKS.some(([opens, closes]) => opens.test(opener) && closes.test(closer))) {
            throw new NotAllowed(`has ${shown(closer)}, which closes nothing that it opened`);
        }
        this.take('', closer, true);
        this.block = this.outer.pop() as Block;
        if (closer.endsWith('<{')) {
            return this.open(closer);
        }
        this.instructions.push({ name: closer, operands: [] });
        if (opener === '<{' && (closer === '}>' || closer === '}>c')) {
            this.push(closer === '}>' ? 'k' : 'C', '');
        } else {
            this.take('', closer, true);
        }
    }

    /** An opcode that is cut short would take the bits after it for its own. */
    private addRaw(literal: string): void {
        const decoded = /^[xb]\{\w*\}$/.test(literal) ? decodeOpcodes(literal) : null;
        if (!decoded) {
            throw new NotAllowed('adds raw bits that are not whole instructions. Name the instructions');
        }
        if (decoded.some(({ name }) => name.startsWith('PUSHCONT'))) {
            throw new NotAllowed(RUNS_CONSTANT);
        }
        this.instructions.push(...decoded);
    }
}

export function readAsmBody(body: string, isDeclared: (name: string) => boolean): Instruction[] {
    const reader = new CodeReader(isDeclared);
    linesOf(body).forEach((line) => reader.readLine(line));
    return reader.finish();
}

export function linesOf(text: string): string[] {
    return text.split(/\r?\n/);
}

export function isLiteral(word: string): boolean {
    return LITERALS.some(([form]) => form.test(word));
}

/** Fift ends a line at a NUL, and a word at a carriage return only at times. */
function requirePlain(line: string): string {
    if (/[^\t -\uffff]/.test(line)) {
        throw new NotAllowed('has a control character. Remove it');
    }
    return line;
}

function refuseWord(word: string): never {
    throw new NotAllowed(
        `uses the Fift word ${shown(word)}, which could change what is assembled. Use only instructions and constants`,
    );
}

export function shown(word: string): string {
    return `"${word.length > 40 ? `${word.slice(0, 40)}…` : word}"`;
}

function literally(text: string): string {
    return text.replace(/[{}+*]/g, '\\$&');
}
