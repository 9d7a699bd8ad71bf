import { beginCell } from '@ton/core';
import { Executor, type IExecutor } from '@ton/sandbox';
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { withLibraries } from './library-table';

/** Given no table, the emulator keeps the libraries of its last transaction. This has only one that nobody uses. */
const NO_LIBRARIES =
    withLibraries(undefined, [beginCell().storeStringTail('a library that nobody uses').endCell()]) ?? null;

/** A cell some 400 deep overflows the emulator's stack and corrupts its memory. This one is then replaced. */
export async function restartingExecutor(): Promise<IExecutor> {
    let executor = await Executor.create();

    async function guarded<T>(run: () => Promise<T>): Promise<T> {
        try {
            return await run();
        } catch (cause) {
            executor = await Executor.create();
            throw new VerifierRegistryError('The emulator crashed, as it does on very deep cells, and was restarted', {
                cause,
            });
        }
    }

    return {
        runGetMethod: (args) => guarded(() => executor.runGetMethod(args)),
        runTickTock: (args) => guarded(() => executor.runTickTock({ ...args, libs: args.libs ?? NO_LIBRARIES })),
        runTransaction: (args) => guarded(() => executor.runTransaction({ ...args, libs: args.libs ?? NO_LIBRARIES })),
    };
}
