// The description of the site's API, in OpenAPI 3.1.
const text = (description?: string) => ({ type: 'string', description });
const orNull = (description?: string) => ({ type: ['string', 'null'], description });
const oneOf = (...values: (string | null)[]) => ({ enum: values });
const listOf = (items: object) => ({ type: 'array', items });
const object = (properties: Record<string, object>, optional: string[] = []) => ({
    type: 'object',
    properties,
    required: Object.keys(properties).filter((name) => !optional.includes(name)),
});
const json = (description: string, schema: object) => ({ description, content: { 'application/json': { schema } } });
const answers = (schema: object) => ({
    200: json('The answer.', schema),
    default: json('A refusal.', object({ error: text(), message: text() }, ['message'])),
});

const hash = text('32 bytes in hex.');
const place = { file: text(), line: { type: 'integer' } };
const grade = oneOf('verified', 'matches only', null);
const findings = listOf(object({ ...place, reason: text() }));
const voucher = object(
    {
        name: orNull("The verifier's own word."),
        verifierId: hash,
        admin: orNull(),
        standing: oneOf('registered', 'left', 'replaced'),
        url: text("The manifest's."),
        outcome: oneOf('match', 'mismatch', 'could-not-run'),
        grade,
        findings,
        asm: listOf(object({ ...place, name: text() })),
        compiledHash: hash,
        unused: listOf(text()),
        detail: text(),
    },
    ['compiledHash', 'unused'],
);
const upload = object(
    {
        code_hash: hash,
        language: oneOf('func', 'tolk', 'tact'),
        compile_params: text('JSON with compiler_version, and for Tolk perhaps import_mappings.'),
        sources: text('A JSON list of { path, is_entrypoint, include_in_command }, in the order of the files.'),
        files: listOf({ type: 'string', contentMediaType: 'text/plain' }),
        address: text('An account that must run the code.'),
        tx_hash: text("Without a key: the hash of the transaction in which the ticket's wallet was paid."),
    },
    ['address', 'tx_hash'],
);
const uploaded = object(
    {
        code_hash: hash,
        compiled_code_hash: hash,
        verification_result: oneOf('match', 'already_verified', 'mismatch'),
        source_bundle_hash: orNull("The manifest's URL."),
        storage_revision: orNull("The payment's transaction."),
        explanation: text(),
        grade,
        findings,
    },
    ['explanation', 'grade', 'findings'],
);
const ticket = {
    oneOf: [
        object({
            status: oneOf('payment_required'),
            code_hash: hash,
            network: oneOf('testnet'),
            payment_address: text(),
            amount_nano: text(),
            comment: text(),
        }),
        object({
            status: oneOf('already_verified'),
            code_hash: hash,
            source_bundle_hash: text(),
            storage_revision: text(),
        }),
    ],
};

export const OPENAPI = {
    openapi: '3.1.0',
    info: { title: 'Contract sources', version: '1' },
    components: { securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'X-Verifier-Key' } } },
    paths: {
        '/api/v1/sources/{target}': {
            get: {
                summary: "Who vouches for a contract's sources, and the grade that this site worked out",
                parameters: [
                    { name: 'target', in: 'path', required: true, schema: text('An address or a code hash.') },
                ],
                responses: answers(object({ codeHash: hash, vouchers: listOf(voucher) })),
            },
        },
        '/api/v1/latest': {
            get: {
                summary: 'The latest publications by any verifier, which are not graded here',
                responses: answers(
                    object({
                        publications: listOf(object({ codeHash: hash, verifierId: hash, time: { type: 'integer' } })),
                    }),
                ),
            },
        },
        '/api/v1/compilers': {
            get: {
                summary: 'The releases that this site compiles with',
                responses: answers(object({ func: listOf(text()), tolk: listOf(text()), tact: listOf(text()) })),
            },
        },
        '/api/v1/verification/status': {
            get: {
                summary: "Whether the site's own verifier has verified sources for this code",
                parameters: [{ name: 'code_hash', in: 'query', required: true, schema: hash }],
                responses: answers(
                    object({ code_hash: hash, status: oneOf('unverified', 'queued', 'compiling', 'verified') }),
                ),
            },
        },
        '/api/v1/take_ticket': {
            post: {
                summary: 'What to pay, and where, to upload without a key',
                requestBody: { required: true, ...json('The code.', object({ code_hash: hash })) },
                responses: answers(ticket),
            },
        },
        '/api/v1/verify': {
            post: {
                summary: 'Compile sources, and publish them if they give the code',
                security: [{ key: [] }, {}],
                requestBody: { required: true, content: { 'multipart/form-data': { schema: upload } } },
                responses: answers(uploaded),
            },
        },
    },
};
