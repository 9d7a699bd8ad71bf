import { Executor, IExecutor } from '@ton/sandbox';
import { appendFileSync } from 'node:fs';
import path from 'node:path';

const POSITION = /^code cell hash: ?(\w+) offset: ?\d+/gm;

/**
 * The same emulator, which also keeps VM logs for `npm run test:coverage`, in files named after the code's hash.
 * The collector reads slowly, so a log is kept only as far as its last new step from one instruction to the next.
 */
export function keepingVmLogs(executor: Executor, folder: string): IExecutor {
    const knownSteps = new Set<string>();

    function keepIfNew(log: string) {
        let codeHash: string;
        let previous = '';
        let length = 0;
        for (const { 0: position, 1: cellHash, index } of log.matchAll(POSITION)) {
            codeHash ??= cellHash.toLowerCase();
            const step = codeHash + previous + position;
            if (!knownSteps.has(step)) {
                knownSteps.add(step);
                length = index + position.length;
            }
            previous = position;
        }
        if (length > 0) {
            const file = path.join(folder, `${codeHash}.${process.pid}.log`);
            appendFileSync(file, `${log.slice(0, length)}\n`);
        }
    }

    // Positions and gas, without the stacks that make verbose logs huge.
    const verbosity = 'full_location_gas';
    return {
        runTickTock: (args) => executor.runTickTock(args),
        async runTransaction(args) {
            const emulation = await executor.runTransaction({ ...args, verbosity });
            keepIfNew(emulation.result.success ? emulation.result.vmLog : '');
            return emulation;
        },
        async runGetMethod(args) {
            const emulation = await executor.runGetMethod({ ...args, verbosity });
            keepIfNew(emulation.output.success ? emulation.output.vm_log : '');
            return emulation;
        },
    };
}
