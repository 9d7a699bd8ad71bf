// Just enough of FunC's syntax to find statements, arguments and operands. Positions are indices of tokens.

/** The tokens from the first position up to, but without, the second. */
export type Span = [from: number, to: number];

const TOKEN = /;;.*|\{-[^]*?-\}|"[^"]*"\w?|[;,()[\]{}~.]|[^\s;,()[\]{}~."]+/g;
const OPENERS = ['(', '[', '{'];
const CLOSERS = [')', ']', '}'];
/** What ends an operand of a comparison, or the condition of `? :`. */
const OPERAND_END = /^([,;:?{}]|[-+*/|&^]?=|return|if|ifnot|elseif|elseifnot|while|until)$/;

export class Source {
    readonly words: string[];
    private readonly offsets: number[];

    constructor(readonly content: string) {
        const tokens = [...content.matchAll(TOKEN)].filter(([word]) => !/^(;;|\{-)/.test(word));
        this.words = tokens.map(([word]) => word);
        this.offsets = tokens.map(({ index }) => index);
    }

    word(at: number): string {
        return this.words[at] ?? '';
    }

    /** A span's offsets in the text. */
    range([from, to]: Span): [number, number] {
        return [this.offsets[from] ?? 0, (this.offsets[to - 1] ?? 0) + this.word(to - 1).length];
    }

    text(span: Span): string {
        return this.content.slice(...this.range(span));
    }

    /** The first token, going from `at` by `step` and over whole brackets, that `stops` or closes an outer bracket. */
    seek(at: number, step: 1 | -1, stops: (word: string) => boolean = () => false): number {
        const [enter, leave] = step === 1 ? [OPENERS, CLOSERS] : [CLOSERS, OPENERS];
        for (let depth = 0; at >= 0 && at < this.words.length; at += step) {
            const word = this.word(at);
            if (depth === 0 && (stops(word) || leave.includes(word))) {
                break;
            }
            depth += Number(enter.includes(word)) - Number(leave.includes(word));
        }
        return at;
    }

    /** The parts of a span between separators that are outside brackets. */
    split([from, to]: Span, separators: string[]): Span[] {
        const end = Math.min(
            to,
            this.seek(from, 1, (word) => separators.includes(word)),
        );
        return end === to ? [[from, to]] : [[from, end], ...this.split([end + 1, to], separators)];
    }

    /** What is inside the bracket that opens at `at`. */
    inside(at: number): Span {
        return [at + 1, this.seek(at + 1, 1)];
    }

    argumentsOf(call: number): Span[] {
        return this.word(call + 1) === '(' ? this.split(this.inside(call + 1), [',']) : [];
    }

    operandBefore(at: number): Span {
        return [this.seek(at - 1, -1, (word) => OPERAND_END.test(word)) + 1, at];
    }

    operandAfter(at: number): Span {
        return [at + 1, this.seek(at + 1, 1, (word) => OPERAND_END.test(word))];
    }

    /** The statement that starts at `at`, without its semicolon, unless it has a block. */
    statementAt(at: number): Span | undefined {
        const end = this.seek(at, 1, (word) => word === ';' || word === '{');
        return [';', '{', '}'].includes(this.word(at - 1)) && this.word(end) === ';' ? [at, end] : undefined;
    }

    /** Each function's name and body, which is a block or the strings after `asm`. */
    functions(): { name: string; body: Span }[] {
        const found = [];
        for (let start = 0; start < this.words.length;) {
            const headEnd = this.seek(start, 1, (word) => ['{', 'asm', ';'].includes(word));
            const end = this.word(headEnd) === '{' ? this.inside(headEnd)[1] : this.words.indexOf(';', headEnd);
            if (end > headEnd) {
                const name = this.word(this.words.lastIndexOf('(', headEnd) - 1);
                found.push({ name, body: [headEnd + 1, end] as Span });
            }
            start = Math.max(end, headEnd) + 1;
        }
        return found;
    }
}
