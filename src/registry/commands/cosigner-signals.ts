import { reasonOf } from '../cosigner/recorder';

export interface Reloadable {
    reopenLog(): Promise<void>;
    reload(): Promise<void>;
}

/** Call it first of all: a signal that comes while the service starts waits for `started`, and does not end it. */
export function listenForSignals(tell: (fields: object) => void): { started(service: Reloadable): void; stop(): void } {
    let started: (service: Reloadable) => void = () => {};
    const service = new Promise<Reloadable>((resolve) => (started = resolve));
    const failed = (what: string) => (error: unknown) => tell({ warning: `${what}. ${reasonOf(error)}` });
    const onRotation = () => service.then((each) => each.reopenLog()).catch(failed('The log could not be reopened'));
    let queue = Promise.resolve();
    const onHangUp = () => {
        // In turn, or a slow reload could undo a later one.
        queue = Promise.all([service, queue, onRotation()])
            .then(([each]) => each.reload())
            .then(
                () => tell({ event: 'reloaded' }),
                failed('Nothing was reloaded, and the earlier policy, tokens and certificate stay'),
            );
    };
    const listeners = Object.entries({
        SIGHUP: onHangUp,
        SIGUSR1: () => void onRotation(),
        unhandledRejection: failed('A promise was rejected with nothing waiting for it'),
    });
    listeners.forEach(([event, listener]) => process.on(event, listener));
    return { started, stop: () => listeners.forEach(([event, listener]) => process.off(event, listener)) };
}
