import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { importModule } from '../../input/import-module';
import type { Policy } from './decision';

type Exports = { default?: unknown; policy?: unknown };

/** Loads the operator's policy: a CommonJS or ES module whose default export, or export `policy`, is the function. */
export async function loadPolicy(file: string): Promise<Policy> {
    if (!existsSync(file)) {
        throw new InvalidInputError(file, 'there is no such file; the policy is a JavaScript module of your own');
    }
    const exported = await importModule<Exports>(pathToFileURL(resolve(file)).href).catch((error: unknown) => {
        throw new InvalidInputError(file, `could not be loaded as a JavaScript module: ${String(error)}`);
    });
    // All that a CommonJS module exports is under `default`.
    const commonJs = Object(exported.default) as Exports;
    const candidates = [exported.policy, commonJs.policy, exported.default, commonJs.default];
    const policy = candidates.find((candidate) => typeof candidate === 'function');
    if (!policy) {
        throw new InvalidInputError(file, 'must export a function, as its default or under the name policy');
    }
    return policy as Policy;
}
