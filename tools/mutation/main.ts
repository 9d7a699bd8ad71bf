// Breaks the contracts in small ways, one at a time, and requires their tests to notice. See docs/testing.md.
import { Command } from 'commander';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { compileAll, scratchFolder } from '../builds';
import { FAMILIES } from '../families';
import { mutantsOf } from './mutants';
import { isKilled, judge, loadEquivalents, loadRecord, Outcomes, saveRecord } from './outcomes';
import { Runner } from './runner';
import { Trial } from './trial';

/** Gives each item to the next runner that is free. */
async function share<T>(runners: Runner[], items: T[], work: (runner: Runner, item: T) => Promise<void>) {
    const queue = items.values();
    await Promise.all(
        runners.map(async (runner) => {
            for (const item of queue) {
                await work(runner, item);
            }
        }),
    );
}

async function main(filters: string[], options: { survivors?: boolean; list?: boolean }): Promise<void> {
    const record = loadRecord();
    const equivalents = loadEquivalents();
    const isChosen = ({ name }: { name: string }): boolean =>
        (filters.length === 0 || filters.some((filter) => name.includes(filter))) &&
        !(options.survivors && isKilled(record.get(name)));
    const families = FAMILIES.map((family) => ({ family, mutants: mutantsOf(family) }));
    const all = families.flatMap(({ mutants }) => mutants);
    const chosen = all.filter(isChosen);
    if (chosen.length === 0) {
        throw new Error('No mutant matches. `npm run test:mutation -- --list` names them all.');
    }
    if (options.list) {
        chosen.forEach(({ name }) => console.log(name));
        return;
    }

    const originals = await compileAll('current');
    const scratch = scratchFolder('mutation');
    const runners = Array.from(
        { length: availableParallelism() },
        (_, lane) => new Runner(path.join(scratch, `${lane}`)),
    );
    process.on('exit', () => runners.forEach((runner) => runner.stop()));
    ['SIGINT', 'SIGTERM'].forEach((signal) => process.on(signal, () => process.exit(1)));

    const outcomes: Outcomes = new Map();
    for (const { family, mutants } of families.filter(({ mutants }) => mutants.some(isChosen))) {
        const trial = new Trial(family, originals);
        await share(runners, trial.testFiles, (runner, file) => trial.checkUnmutated(runner, file));
        console.log(`${family.tests} passes with no mutation.`);
        await share(runners, mutants.filter(isChosen), async (runner, mutant) => {
            const start = performance.now();
            const result = await trial.attempt(runner, mutant, record);
            const outcome = { ...result, seconds: Math.round((performance.now() - start) / 100) / 10 };
            outcomes.set(mutant.name, outcome);
            saveRecord(record.set(mutant.name, outcome));
            console.log(`${outcomes.size}/${chosen.length} ${outcome.status} (${outcome.seconds} s): ${mutant.name}`);
        });
    }

    const names = all.map(({ name }) => name);
    const { score, problems } = judge(outcomes, names, equivalents);
    console.log(['', ...problems, score].join('\n'));
    process.exit(problems.length > 0 ? 1 : 0);
}

new Command('npm run test:mutation --')
    .argument('[filter...]', 'only the mutants whose name holds one of these')
    .option('--survivors', 'leave out the mutants that were killed when they last ran')
    .option('--list', 'print the names and run nothing')
    .action(main)
    .parseAsync()
    .catch((error: Error) => {
        console.error(error.message);
        process.exit(1);
    });
