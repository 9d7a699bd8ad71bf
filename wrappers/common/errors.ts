/** Every error that this package throws on purpose is one of these. */
export class VerifierRegistryError extends Error {
    override name = 'VerifierRegistryError';
}

/** An argument is wrong, whatever the state of the chain. `field` says which. */
export class InvalidInputError extends VerifierRegistryError {
    override name = 'InvalidInputError';

    constructor(
        readonly field: string,
        readonly problem: string,
    ) {
        super(`${field}: ${problem}`);
    }
}

/** A cell does not follow the schema of what it should hold. */
export class MalformedCellError extends VerifierRegistryError {
    override name = 'MalformedCellError';
}

/** The contract would refuse the message with `exitCode`, so it was not sent. */
export class RefusalError extends VerifierRegistryError {
    override name = 'RefusalError';

    constructor(
        readonly exitCode: number,
        reason: string,
    ) {
        super(`${reason} (exit code ${exitCode})`);
    }
}

/** No active contract is at the address. */
export class NotDeployedError extends VerifierRegistryError {
    override name = 'NotDeployedError';
}
