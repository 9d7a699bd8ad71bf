// The operator's own code: a policy, a signer or a feed.
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { importModule } from '../../input/import-module';
import type { Feed } from '../feed/feed';
import type { RequestSigner } from '../quorum/signer';
import type { Policy } from './decision';

interface Roles {
    policy: Policy;
    signer: RequestSigner;
}

let loads = 0;

/** Loads a module whose default export, or export named after its role, is the function. */
export async function loadOperatorModule<Role extends keyof Roles>(role: Role, file: string): Promise<Roles[Role]> {
    const found = (await exportsOf(role, file)).find((candidate) => typeof candidate === 'function');
    if (!found) {
        throw new InvalidInputError(file, `must export a function, as its default or under the name ${role}`);
    }
    return found as Roles[Role];
}

/** The feed may also be the module itself. */
export async function loadFeed(file: string): Promise<Feed> {
    const found = (await exportsOf('feed', file)).find(
        (each) => typeof (each as Partial<Feed> | undefined)?.message === 'function',
    );
    if (!found) {
        throw new InvalidInputError(file, 'must export the functions read and message');
    }
    return found as Feed;
}

/** Of a CommonJS or ES module. Each call reads that file afresh, but not what it imports. */
async function exportsOf(role: string, file: string): Promise<unknown[]> {
    if (!existsSync(file)) {
        throw new InvalidInputError(file, `there is no such file; the ${role} is a JavaScript module of your own`);
    }
    // Node remembers where a link led, and a deployment often changes just that.
    const path = realpathSync(file);
    Reflect.deleteProperty(createRequire(path).cache, path);
    const url = pathToFileURL(path).href + (loads++ > 0 ? `?load=${loads}` : '');
    const exported = await importModule<Record<string, unknown>>(url).catch((error: unknown) => {
        throw new InvalidInputError(file, `could not be loaded as a JavaScript module: ${String(error)}`);
    });
    // All that a CommonJS module exports is under `default`.
    const commonJs = Object(exported.default) as Record<string, unknown>;
    return [exported[role], commonJs[role], exported.default, commonJs.default, exported];
}
