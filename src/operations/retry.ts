import { VerifierRegistryError } from '../../wrappers/errors';
import { printable } from '../input/printable';

/** The node did not answer, or answered with an error. It has no `cause`, which would hold the API key. */
export class NodeError extends VerifierRegistryError {
    override name = 'NodeError';
}

export interface RetryOptions {
    /** The least time between the starts of two requests. */
    paceMs?: number;
    /** Text to strike from what the node says. */
    secrets?: string[];
}

/** Half a minute in all. */
const BACK_OFF_MS = [250, 500, 1000, 2000, 4000, 8000, 16_000];
const MAX_RETRY_AFTER_MS = 30_000;
const NOBODY_THERE = ['ECONNREFUSED', 'ENOTFOUND'];

interface Failure {
    /** The HTTP status, or the system's code if no whole answer came. */
    code: number | string;
    detail?: string;
    retryAfterMs?: number;
}

export function sleep(milliseconds: number): Promise<void> {
    return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Paces the requests to one node, and repeats those that it throttles, fails or drops. */
export class Retrier {
    private nextTurn = 0;
    private hasAnswered = false;

    constructor(private readonly options: RetryOptions = {}) {}

    async run<T>(request: () => Promise<T>, backOffMs = BACK_OFF_MS): Promise<T> {
        for (let attempt = 0; ; attempt++) {
            await this.takeTurn();
            try {
                const result = await request();
                this.hasAnswered = true;
                return result;
            } catch (error) {
                const failure = failureOf(error);
                if (!failure) {
                    throw error;
                }
                const pause = backOffMs[attempt];
                if (pause === undefined || !this.mayPass(failure)) {
                    throw this.errorOf(failure);
                }
                await sleep(Math.max(pause, Math.min(failure.retryAfterMs || 0, MAX_RETRY_AFTER_MS)));
            }
        }
    }

    private async takeTurn(): Promise<void> {
        const wait = Math.max(0, this.nextTurn - performance.now());
        this.nextTurn = performance.now() + wait + (this.options.paceMs ?? 0);
        if (wait > 0) {
            await sleep(wait);
        }
    }

    /** An endpoint that was never there is a mistake, and one that has gone may be restarting. */
    private mayPass({ code }: Failure): boolean {
        return typeof code === 'number'
            ? code === 429 || code >= 500
            : this.hasAnswered || !NOBODY_THERE.includes(code);
    }

    private errorOf({ code, detail }: Failure): NodeError {
        if (typeof code === 'string') {
            return new NodeError(`The node gave no answer (${code}); check the endpoint, and that the node runs`);
        }
        const { secrets = [] } = this.options;
        const said = detail && secrets.reduce((text, secret) => text.replaceAll(secret, '***'), detail);
        const hint = [401, 403, 429].includes(code) ? '; check the API key' : '';
        return new NodeError(`The node answered ${code}${said ? `: ${printable(said, 200)}` : ''}${hint}`);
    }
}

interface ClientError {
    isAxiosError?: boolean;
    code?: string;
    message?: string;
    response?: { status: number; headers: Record<string, unknown>; data?: { error?: unknown } };
}

/** Reads the errors of `@ton/ton`'s clients. `null` for one that is not the node's, such as a getter's exit code. */
function failureOf(error: unknown): Failure | null {
    const { isAxiosError, code = 'no code', message = '', response } = Object(error) as ClientError;
    if (isAxiosError) {
        if (!response || response.status < 300) {
            return { code };
        }
        const retryAfterMs = Number(response.headers['retry-after']) * 1000;
        const detail = response.data?.error;
        return { code: response.status, detail: typeof detail === 'string' ? detail : undefined, retryAfterMs };
    }
    // Toncenter may also put its error, with the status, in the body of a 200.
    const [, body] = /^Received error: (.*)/s.exec(message) ?? [];
    return body === undefined ? null : { code: Number(/"code":(\d+)/.exec(body)?.[1] ?? 200), detail: body };
}
