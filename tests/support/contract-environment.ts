// The Jest environment of the contract tests. This file runs once a worker, outside Jest's sandbox.
import { TestEnvironment } from 'jest-environment-node';
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';

const load = createRequire(__filename);

// Jest would load these afresh for every test file, and run them where each use of a global is slow.
const SHARED_MODULES = Object.fromEntries(
    ['@ton/core', '@ton/crypto', '@ton/sandbox'].map((name) => [name, load(name)]),
);

// Every cell is hashed as it is made, by a SHA-256 written in JavaScript that takes its input as hex.
load('@ton/crypto/dist/primitives/sha256').sha256_sync = (data) => createHash('sha256').update(data).digest();

export default class ContractEnvironment extends TestEnvironment {
    private failed = false;

    constructor(config, context) {
        super(config, context);
        this.global.SHARED_MODULES = SHARED_MODULES;
    }

    /** Jest's own `bail` finishes the file, and one failure is all that the mutation test needs. */
    handleTestEvent(event) {
        this.failed ||= event.name === 'test_done' && event.test.errors.length > 0;
        if (event.name === 'test_start' && this.failed && this.global.STOP_AT_FIRST_FAILURE) {
            event.test.mode = 'skip';
        }
    }
}
