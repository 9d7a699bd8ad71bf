import type { NetworkOptions } from '../../terminal/options';
import { connect } from './connection';
import type { ChainNode } from './chain-node';

const PATIENCE_MS = 5000;

/** A read that a command can do without. It neither waits for a new block nor fails with the node. */
export async function glance<T>(
    options: NetworkOptions,
    read: (client: ChainNode) => Promise<T>,
): Promise<{ answer: T } | { failure: string }> {
    const client = connect(options, process.env, { waitsForPresent: false }).client.forPolling();
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
        timer = setTimeout(
            () => reject(new Error(`The node gave no answer in ${PATIENCE_MS / 1000} seconds`)),
            PATIENCE_MS,
        );
    });
    try {
        return { answer: await Promise.race([read(client), late]) };
    } catch (error) {
        return { failure: (error as Error).message };
    } finally {
        clearTimeout(timer);
    }
}
