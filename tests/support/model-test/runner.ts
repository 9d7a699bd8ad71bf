// Runs any model test: draws sequences of steps from a seed, counts what came of them, and shrinks a failure.
import fc from 'fast-check';
import { inspect } from 'node:util';

export type Reach = (outcome: string) => void;

export interface ModelTest<Setup = unknown, Step = unknown> {
    name: string;
    /** Every kind of outcome. A run that misses one has not tested what it claims to. */
    outcomes: readonly string[];
    setup: fc.Arbitrary<Setup>;
    step: fc.Arbitrary<Step>;
    longestSequence: number;
    /** Starts the contracts and the model afresh. They tell `reach` of each outcome. */
    start(setup: Setup, reach: Reach): Promise<Sequence<Step>>;
}

export interface Sequence<Step> {
    /** Throws if the contracts depart from the model or break an invariant. */
    take(step: Step): Promise<void>;
    /** True once no further step makes sense. */
    readonly over: boolean;
}

export interface Report {
    steps: number;
    sequences: number;
    tally: Record<string, number>;
    unreached: string[];
}

const SHRINKS_TRIED = 100;

/** Takes exactly `steps` steps. Sequence n has the seed `seed + n`, so one that fails can be run again alone. */
export async function runModel<Setup, Step>(
    model: ModelTest<Setup, Step>,
    { seed, steps, onProgress }: { seed: number; steps: number; onProgress?: (taken: number) => void },
): Promise<Report> {
    const tally = Object.fromEntries(model.outcomes.map((outcome) => [outcome, 0]));
    const reach = (outcome: string) => void (tally[outcome] = (tally[outcome] ?? 0) + 1);
    const sequenceOfSteps = fc.array(model.step, { maxLength: model.longestSequence, size: 'max' });
    const scenario = fc.limitShrink(fc.tuple(sequenceOfSteps, model.setup), SHRINKS_TRIED);

    let taken = 0;
    let sequences = 0;
    for (; taken < steps; sequences++) {
        const stepsLeft = steps - taken;
        const property = fc.asyncProperty(scenario, async ([plan, setup]) => {
            taken += await runSequence(model, setup, plan.slice(0, stepsLeft), reach);
        });
        const { failed, errorInstance } = await fc.check(property, {
            seed: seed + sequences,
            numRuns: 1,
            unbiased: true,
        });
        if (failed) {
            const replay = `npm run test:soak -- --model ${model.name} --seed ${seed + sequences}`;
            throw new Error(`${(errorInstance as Error).message}\nTo see it again: ${replay}`, {
                cause: errorInstance,
            });
        }
        onProgress?.(taken);
    }
    return { steps: taken, sequences, tally, unreached: model.outcomes.filter((outcome) => tally[outcome] === 0) };
}

/** Gives the number of steps taken. A failure lists the steps that led to it. */
async function runSequence<Setup, Step>(model: ModelTest<Setup, Step>, setup: Setup, plan: Step[], reach: Reach) {
    const history: Step[] = [];
    try {
        const sequence = await model.start(setup, reach);
        for (const step of plan) {
            history.push(step);
            await sequence.take(step);
            if (sequence.over) {
                break;
            }
        }
        return history.length;
    } catch (error) {
        const lines = [setup, ...history].map((item) =>
            inspect({ ...item }, { depth: null, breakLength: Infinity, compact: true }),
        );
        throw new Error(`After this setup and these steps:\n${lines.join('\n')}\n${error.message}`, { cause: error });
    }
}
