import type { Config } from 'jest';

const shared = {
    testEnvironment: 'node',
    transform: { '\\.ts$': 'ts-jest' },
    // Looking up a global is slow inside Jest's sandbox, and hashing cells does little else.
    sandboxInjectedGlobals: ['Math', 'Buffer', 'BigInt', 'Number', 'Array', 'Uint8Array', 'parseInt', 'isNaN'],
    modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/build/'],
};

const config: Config = {
    globalSetup: '<rootDir>/tests/support/compile-contracts.ts',
    // Jest's default leaves one core idle, which on a two-core runner is half of them.
    maxWorkers: '100%',
    testTimeout: 60_000,
    projects: [
        ...['current', '0.2.0'].map((version) => ({
            ...shared,
            displayName: `func-${version}`,
            testMatch: ['<rootDir>/tests/contracts/**/*.test.ts'],
            globals: { FUNC_VERSION: version },
        })),
        {
            ...shared,
            displayName: 'typescript',
            testMatch: ['<rootDir>/tests/**/*.test.ts'],
            testPathIgnorePatterns: ['<rootDir>/tests/contracts/'],
            globals: { FUNC_VERSION: 'current' },
        },
    ],
};

export default config;
