import { Gauge, type Registry } from 'prom-client';

/** Labels and a value. */
export type Sample = [Record<string, string>, number];

/** A gauge that has only what `read` gives at each scrape, so that nothing which has gone keeps its last value. */
export function gauge(
    about: { name: string; help: string; registers: Registry[] },
    labelNames: string[],
    read: () => Sample[],
): void {
    new Gauge({
        ...about,
        labelNames,
        collect() {
            this.reset();
            // Without labels, a reset leaves a 0.
            if (labelNames.length === 0) {
                this.remove();
            }
            read().forEach(([labels, value]) => this.set(labels, value));
        },
    });
}
