import type { Config } from 'jest';

// The files end in .browser.ts, so that `npm test` passes them by.
const config: Config = {
    rootDir: '../../..',
    roots: ['<rootDir>/tests'],
    testMatch: ['**/*.browser.ts'],
    transform: { '\\.ts$': 'ts-jest' },
    testTimeout: 300_000,
    // If the browser does not start, a server that did would keep the run alive.
    forceExit: true,
};

export default config;
