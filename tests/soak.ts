// npm run test:soak [-- --seed N] [--steps N] [--model NAME]
import { Command, InvalidArgumentError, Option } from 'commander';
import { randomInt } from 'node:crypto';
import { table } from '../bench/table';
import './support/model-test/current-build';
import compileContracts from './support/compile-contracts';
import { ModelTest, runModel } from './support/model-test/runner';
import { crowdedRegistryModel, registryModel } from './registry/model-test';
import { validationModel } from './validation/model-test';

const SOAKS: { model: ModelTest; steps: number }[] = [
    { model: registryModel, steps: 100_000 },
    // A step that changes anything is followed by a hundred exits.
    { model: crowdedRegistryModel, steps: 100 },
    // A step takes several transactions.
    { model: validationModel, steps: 5000 },
];

function wholeNumber(text: string): number {
    if (!/^\d{1,9}$/.test(text)) {
        throw new InvalidArgumentError('It must be a whole number of up to 9 digits.');
    }
    return Number(text);
}

function progressPrinter(every = 10_000) {
    let next = every;
    return (taken: number) => {
        if (taken >= next) {
            console.log(`${next} steps`);
            next += every;
        }
    };
}

async function soak(options: { seed: number; steps?: number; model?: string }) {
    console.log(`Seed ${options.seed}. To repeat this run, add: -- --seed ${options.seed}`);
    await compileContracts();
    for (const { model, steps } of SOAKS.filter(({ model }) => (options.model ?? model.name) === model.name)) {
        const [startTime, startCpu] = [Date.now(), process.cpuUsage()];
        const report = await runModel(model, {
            seed: options.seed,
            steps: Math.min(steps, options.steps ?? steps),
            onProgress: progressPrinter(),
        });
        const { user, system } = process.cpuUsage(startCpu);
        const time = `${Math.round((Date.now() - startTime) / 1e3)} s (${Math.round((user + system) / 1e6)} s of CPU)`;
        console.log(`\n${model.name}: ${report.steps} steps in ${report.sequences} sequences, ${time}\n`);
        console.log(table(['outcome', 'times'], Object.entries(report.tally)));
        if (report.unreached.length > 0) {
            throw new Error(`Never reached: ${report.unreached.join('; ')}`);
        }
    }
}

new Command('npm run test:soak --')
    .option('--seed <number>', 'the seed of the first sequence', wholeNumber, randomInt(900_000_000))
    .option('--steps <number>', 'stop each model after so many steps', wholeNumber)
    .addOption(new Option('--model <name>', 'run one model alone').choices(SOAKS.map(({ model }) => model.name)))
    .action(soak)
    .parseAsync()
    .catch((error) => {
        console.error(error.message);
        process.exitCode = 1;
    });
