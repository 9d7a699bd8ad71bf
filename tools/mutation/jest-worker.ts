// A process that runs one test file after another, so that the emulator is loaded and warmed up only once.
import { runCLI } from 'jest';
import { contractProject } from '../../jest.config';
import { ROOT } from '../func';

export type Verdict = { kind: 'passed' } | { kind: 'failed'; test: string } | { kind: 'broken'; reason: string };

const project = contractProject('current');
const config = JSON.stringify({
    ...project,
    rootDir: ROOT,
    roots: ['<rootDir>/tests'],
    globals: { ...project.globals, STOP_AT_FIRST_FAILURE: true },
    reporters: [],
    // The parent keeps the time, and a slow test must not pass for a failed one.
    testTimeout: 2 ** 30,
});

async function run(file: string): Promise<Verdict> {
    const options = { $0: 'jest', _: [file], config, runTestsByPath: true, runInBand: true, watchman: false };
    const [result] = (await runCLI(options, [ROOT])).results.testResults;
    const failed = result?.testResults.find(({ status }) => status === 'failed');
    if (failed) {
        return { kind: 'failed', test: failed.fullName };
    }
    if (!result || result.testExecError || result.numPassingTests === 0) {
        return { kind: 'broken', reason: result?.failureMessage ?? 'it has no tests' };
    }
    return { kind: 'passed' };
}

process.on('message', (file: string) => void run(file).then((verdict) => process.send?.(verdict)));
process.on('disconnect', () => process.exit());
