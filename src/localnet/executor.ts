import { Executor, type IExecutor } from '@ton/sandbox';
import { VerifierRegistryError } from '../../wrappers/errors';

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
        runTickTock: (args) => guarded(() => executor.runTickTock(args)),
        runTransaction: (args) => guarded(() => executor.runTransaction(args)),
    };
}
