// `npm run test:slow`: the tests that start processes or need the built package, and the contracts on the oldest FunC.
import type { Config } from 'jest';
import quick, { contractProject, shared } from './jest.config';

const config: Config = {
    ...quick,
    projects: [
        contractProject('0.2.0'),
        {
            ...shared,
            displayName: 'processes',
            testMatch: ['<rootDir>/tests/**/*.slow.test.ts'],
            globals: { FUNC_VERSION: 'current' },
        },
    ],
};

export default config;
