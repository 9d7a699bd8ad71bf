import { Cell } from '@ton/core';
import path from 'node:path';
import { testedContracts } from '../builds';
import { Family } from '../families';
import { compileFunc, readSource } from '../func';
import { filesIn, Mutant } from './mutants';
import { Outcome, Outcomes } from './outcomes';
import { Runner } from './runner';

const UNMUTATED_TIMEOUT_MS = 600_000;
/** Wide, so that a busy machine does not pass for a hang. */
const timeoutFor = (usualMs: number): number => 60_000 + 10 * usualMs;

/** One family's tests, set against its mutants. */
export class Trial {
    /** The time that each test file takes on the unmutated build, in milliseconds. */
    private readonly durations = new Map<string, number>();

    constructor(
        private readonly family: Family,
        private readonly originals: Map<string, Cell>,
    ) {}

    get testFiles(): string[] {
        return filesIn([this.family.tests], '.test.ts');
    }

    async checkUnmutated(runner: Runner, file: string): Promise<void> {
        const start = performance.now();
        runner.use(this.originals);
        const result = await runner.run(file, UNMUTATED_TIMEOUT_MS);
        if (result.kind !== 'passed') {
            throw new Error(`${file} fails with no mutation: ${result.kind === 'failed' ? result.test : 'it hangs'}`);
        }
        this.durations.set(file, performance.now() - start);
    }

    async attempt(runner: Runner, mutant: Mutant, record: Outcomes): Promise<Omit<Outcome, 'seconds'>> {
        const codes = await this.compile(mutant);
        if (!codes) {
            return { status: 'did not compile' };
        }
        runner.use(codes);
        for (const [file, duration] of this.likeliestFirst(mutant, record)) {
            const result = await runner.run(file, timeoutFor(duration));
            if (result.kind !== 'passed') {
                return result.kind === 'failed'
                    ? { status: 'killed', file, test: result.test }
                    : { status: 'timed out', file };
            }
        }
        return { status: 'survived' };
    }

    private async compile({ file, content }: Mutant): Promise<Map<string, Cell> | undefined> {
        const codes = new Map(this.originals);
        const sources = (name: string): string => (name === file ? content : readSource(name));
        for (const [name, targets] of testedContracts()) {
            if (this.family.contracts.includes(name)) {
                const code = await compileFunc(targets, 'current', sources).catch(() => undefined);
                if (!code) {
                    return undefined;
                }
                codes.set(name, code);
            }
        }
        return codes;
    }

    /**
     * First the file that killed this mutant before, then the one named after its source, then those that have
     * killed the most in its function for the time they take. The order changes only how long a run takes.
     */
    private likeliestFirst({ name, file: source }: Mutant, record: Outcomes): [string, number][] {
        const place = name.slice(0, name.indexOf(': ') + 1);
        const killers = [...record].filter(([other]) => other.startsWith(place)).map(([, { file }]) => file);
        const promise = ([file, duration]: [string, number]): number => {
            const kills = killers.filter((killer) => killer === file).length;
            const namesake = path.basename(file, '.test.ts') === path.basename(source, '.fc');
            return record.get(name)?.file === file ? Infinity : (1 + 3 * kills + (namesake ? 10 : 0)) / duration;
        };
        return [...this.durations].sort((a, b) => promise(b) - promise(a));
    }
}
