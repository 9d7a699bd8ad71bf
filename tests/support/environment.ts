// The Jest environment of every test. This file runs once a worker, outside Jest's sandbox.
import { TestEnvironment } from 'jest-environment-node';
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { types } from 'node:util';

const load = createRequire(__filename);

/** Each side of the sandbox has its own Promise and Error. This makes `instanceof` take the other side's too. */
function acceptForeign(type, isInstance) {
    const inherits = Function.prototype[Symbol.hasInstance];
    function value(this: unknown, object) {
        return inherits.call(this, object) || (this === type && isInstance(object));
    }
    Object.defineProperty(type, Symbol.hasInstance, { value, configurable: true });
}

acceptForeign(Promise, types.isPromise);

// Every cell is hashed as it is made, by a SHA-256 written in JavaScript that takes its input as hex.
load('@ton/crypto/dist/primitives/sha256').sha256_sync = (data) => createHash('sha256').update(data).digest();

export default class SharingEnvironment extends TestEnvironment {
    private failed = false;

    constructor(config, context) {
        super(config, context);
        this.global.requireOutside = load;
        acceptForeign(this.global.Error, types.isNativeError);
    }

    /** Jest's own `bail` finishes the file, and one failure is all that the mutation test needs. */
    handleTestEvent(event) {
        this.failed ||= event.name === 'test_done' && event.test.errors.length > 0;
        if (event.name === 'test_start' && this.failed && this.global.STOP_AT_FIRST_FAILURE) {
            event.test.mode = 'skip';
        }
    }
}
