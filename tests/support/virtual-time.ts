import * as timers from '../../src/input/sleep';

/** For each test of a file, clocks that move only when the product sleeps or the test says so. */
export function useVirtualTime(startMs: number) {
    let sleepers: { at: number; wake: () => void }[] = [];
    let spies = [];
    const time = {
        /** The true time, in milliseconds. */
        now: startMs,
        /** How far this machine's clock is ahead of it. */
        skewMs: 0,
        /** Each is run once, as the time passes it. */
        alarms: [] as { at: number; ring: () => unknown }[],
        after: (seconds: number, ring: () => unknown) => time.alarms.push({ at: time.now + seconds * 1000, ring }),
        /** How many seconds `work` takes, and what it gives. */
        async measure(work) {
            const began = time.now;
            return { ...(await work()), seconds: (time.now - began) / 1000 };
        },
    };

    async function wakeFirst() {
        const first = sleepers.sort((a, b) => a.at - b.at).shift();
        time.now = Math.max(time.now, first?.at ?? 0);
        const due = time.alarms.filter(({ at }) => at <= time.now);
        time.alarms = time.alarms.filter((alarm) => !due.includes(alarm));
        for (const { ring } of due) {
            await ring();
        }
        first?.wake();
    }

    function sleep(milliseconds: number) {
        return new Promise<void>((wake) => {
            // Several sleepers wake a moment apart, so that each one's request arrives before the time moves on.
            const place = sleepers.push({ at: time.now + milliseconds, wake }) - 1;
            void (place === 0 ? setImmediate(wakeFirst) : setTimeout(wakeFirst, 10 * place));
        });
    }

    beforeEach(() => {
        Object.assign(time, { now: startMs, skewMs: 0, alarms: [] });
        sleepers = [];
        spies = [
            jest.spyOn(timers, 'sleep').mockImplementation(sleep),
            jest.spyOn(Date, 'now').mockImplementation(() => time.now + time.skewMs),
            jest.spyOn(performance, 'now').mockImplementation(() => time.now - startMs),
        ];
    });
    afterEach(() => spies.forEach((spy) => spy.mockRestore()));
    return time;
}
