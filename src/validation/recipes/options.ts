import type { CheckLimits } from '../../compilers/limits';
import type { Chains } from './deployed-code';
import type { CheckStep } from './steps';

export interface CheckOptions {
    /** The nodes that you trust, by CAIP-2 id, such as `{ 'eip155:1': url, 'tvm:-239': tonClient }`. */
    chains: Chains;
    /** The folder from which the tools are looked for, as Node would. The working directory if left out. */
    project?: string;
    /** Also download from loopback and private addresses. Whoever wrote the record chooses them, so it is off. */
    allowPrivate?: boolean;
    limits?: Partial<CheckLimits>;
    /** A folder in which to keep downloads between checks, by their hashes. None if left out. */
    cache?: string;
    /** By an artifact's name: a local file or a URL to use in place of the record's. The hash must still match. */
    mirrors?: Record<string, string>;
    /** Called as an artifact arrives. `total` is `null` if its server does not say. */
    onProgress?: (progress: { name: string; bytes: number; total: number | null }) => void;
    /** Called as each step begins. */
    onStep?: (step: CheckStep, description: string) => void;
    /** Ends the check, which then could not run. */
    signal?: AbortSignal;
}
