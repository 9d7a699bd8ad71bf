import type { Config } from 'jest';

export const shared = {
    testEnvironment: '<rootDir>/tests/support/environment.ts',
    setupFiles: ['<rootDir>/tests/support/share-modules.ts'],
    transform: { '\\.ts$': 'ts-jest' },
    // Looking up a global is slow inside Jest's sandbox, and hashing cells does little else.
    sandboxInjectedGlobals: ['Math', 'Buffer', 'BigInt', 'Number', 'Array', 'Uint8Array', 'parseInt', 'isNaN'],
    modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/build/'],
};

/** The tests in every folder named `contracts`, on the build of one FunC version. */
export function contractProject(version: string): Config {
    return {
        ...shared,
        displayName: `func-${version}`,
        testMatch: ['<rootDir>/tests/**/contracts/**/*.test.ts'],
        globals: { FUNC_VERSION: version },
    };
}

const config: Config = {
    globalSetup: '<rootDir>/tests/support/compile-contracts.ts',
    // Jest's default leaves one core idle, which on a two-core runner is half of them.
    maxWorkers: '100%',
    testTimeout: 60_000,
    collectCoverageFrom: ['wrappers/**/*.ts', '!**/*.compile.ts'],
    coverageDirectory: 'coverage/wrappers',
    coverageReporters: ['html', ['text', { skipFull: true }], 'text-summary'],
    coverageThreshold: { global: { lines: 100, branches: 100, statements: 100, functions: 100 } },
    projects: [
        contractProject('current'),
        {
            ...shared,
            displayName: 'typescript',
            testMatch: ['<rootDir>/tests/**/*.test.ts'],
            testPathIgnorePatterns: ['<rootDir>/tests/(.*/)?contracts/', '\\.slow\\.test\\.ts$'],
            globals: { FUNC_VERSION: 'current' },
        },
    ],
};

export default config;
