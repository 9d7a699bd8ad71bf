/** Resolves on the first SIGINT or SIGTERM. A second one ends the process at once. */
export function stopSignal(): Promise<void> {
    return new Promise((resolve) => {
        const stop = () => {
            process.off('SIGINT', stop).off('SIGTERM', stop);
            resolve();
        };
        process.on('SIGINT', stop).on('SIGTERM', stop);
    });
}

/** Node answers SIGUSR1 by opening a debugger, through which anyone on the machine could read the process's keys. */
export function refuseDebugger(): void {
    if (process.platform !== 'win32') {
        process.on('SIGUSR1', () => {});
    }
}
