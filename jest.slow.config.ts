// `npm run test:slow`: what starts processes or needs the build, the long simulations, and the contracts on FunC 0.2.0.
import type { Config } from 'jest';
import quick, { contractProject, shared } from './jest.config';

const config: Config = {
    ...quick,
    projects: [
        contractProject('0.2.0'),
        {
            ...shared,
            displayName: 'slow',
            testMatch: ['<rootDir>/tests/**/*.slow.test.ts'],
            globals: { FUNC_VERSION: 'current' },
        },
    ],
};

export default config;
