import type { Config } from 'jest';

// The files end in .system.ts, so that `npm test` passes them by: they need programs that .ci/run installs.
const config: Config = {
    rootDir: '../..',
    roots: ['<rootDir>/tests'],
    testMatch: ['**/*.system.ts'],
    transform: { '\\.ts$': 'ts-jest' },
    testTimeout: 600_000,
};

export default config;
