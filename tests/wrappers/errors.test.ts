import {
    ExitCode,
    explainExitCode,
    InvalidInputError,
    MalformedCellError,
    NotDeployedError,
    RefusalError,
    VerifierRegistryError,
} from '../../src';

test('each error is a VerifierRegistryError, and its message carries its details', () => {
    const errors = [
        new InvalidInputError('url', 'is too long'),
        new RefusalError(411, 'Too late'),
        new MalformedCellError('Cut short'),
        new NotDeployedError('Nothing there'),
    ];

    expect(errors.filter((error) => error instanceof VerifierRegistryError).map(String)).toEqual([
        'InvalidInputError: url: is too long',
        'RefusalError: Too late (exit code 411)',
        'MalformedCellError: Cut short',
        'NotDeployedError: Nothing there',
    ]);
});

describe('explainExitCode', () => {
    const topics: Record<keyof typeof ExitCode, RegExp> = {
        notAdmin: /admin/,
        malformedSettings: /malformed/,
        unknownVerifier: /No verifier/,
        insufficientValue: /stake and fees/,
        expired: /expired/,
        validTooLong: /15 minutes/,
        quorumNotMet: /too few signatures/,
        wrongSender: /sender/,
        registryFull: /100 verifiers/,
        idMismatch: /SHA-256/,
        badThreshold: /threshold/,
        unknownOp: /does not know this op/,
    };

    test.each(Object.entries(ExitCode))("explains the registry's %s", (name, code) => {
        expect(explainExitCode(code)).toMatch(topics[name]);
    });

    test.each([
        [0, /succeeded/],
        [9, /cut short/],
        [-14, /out of gas/],
        [37, /attach more/],
        [-1, /No contract is deployed/],
    ])("explains the network's %i", (code, topic) => {
        expect(explainExitCode(code)).toMatch(topic);
    });

    test('gives any other code as it is', () => {
        expect(explainExitCode(777)).toBe('The contract failed with exit code 777.');
    });
});
