// The two kinds of refusal in ton-blockchain/ton, validator/impl/liteserver.cpp, under the names that toncenter shows.

/** What a liteserver refuses. Any other error is a fault of the stand-in, and is not dressed up as a refusal. */
export class LiteServerError extends Error {
    constructor(
        message: string,
        readonly kind: 'UNKNOWN' | 'NOTREADY' = 'UNKNOWN',
    ) {
        super(message);
    }
}
