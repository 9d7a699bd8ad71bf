// The routes that `blueprint verify` 0.46 calls. Its dist/verify/VerifierClient.js defines the replies.
import { type Context, Hono } from 'hono';
import type { SourceRecord } from '../../../wrappers/SourceItem';
import type { SourcesGrade } from '../../compilers/examine/grade';
import { parseBytes, toHex } from '../../input/bytes';
import type { Network } from '../../input/network';
import { printable } from '../../input/printable';
import { type App, type Env, json } from '../../web/app';
import { HttpError } from '../../web/http';
import { rateLimiter } from '../../web/rate-limit';
import { secretMatcher } from '../../web/secret';
import { refusalOf } from '../../web/site';
import type { Check } from '../compile/check';
import { readUpload } from './upload';
import type { Verifications } from './verifications';

export interface BlueprintApiOptions {
    network: Network;
    /** Left out, the site only reads. */
    uploads?: { apiKey: string; verifications: Verifications };
    /** What the site's verifier has published for this code, if it has. */
    published: (codeHash: Buffer) => Promise<SourceRecord | undefined>;
    check: (record: SourceRecord) => Promise<Check>;
    /** Called once the chain has changed for this code. */
    onPublished: () => void;
    log: (line: string) => void;
}

const REQUESTS_PER_SECOND = { withKey: 5, withoutKey: 1 };
const READ_ONLY = 'This site only reads. Set BLUEPRINT_VERIFY_BACKEND to one that publishes';
const NEEDS_KEY =
    'This verifier takes no payments, and needs a key. Set BLUEPRINT_VERIFY_API_KEY to the one that its operator gave you';
const NOT_REPLACED =
    'Other sources are published for this code. They are not known to be verified, nor to be worse than these. The operator can replace them with `sources publish --replace`';

export function blueprintApi({ network, uploads, published, check, onPublished, log }: BlueprintApiOptions): App {
    const isKey = uploads && secretMatcher(uploads.apiKey);
    const [withKey, withoutKey] = [
        rateLimiter(REQUESTS_PER_SECOND.withKey),
        rateLimiter(REQUESTS_PER_SECOND.withoutKey),
    ];

    function admit({ env: { incoming } }: Context<Env>): Verifications {
        if (!uploads) {
            throw new HttpError(403, 'read_only', READ_ONLY);
        }
        const hasKey = isKey?.(String(incoming.headers['x-verifier-key'] ?? ''));
        if (!(hasKey ? withKey : withoutKey)(incoming.socket.remoteAddress ?? '')) {
            throw new HttpError(429, 'rate_limited', 'Too many uploads', { 'retry-after': '1' });
        }
        if (!hasKey) {
            throw new HttpError(401, 'unauthorised', NEEDS_KEY);
        }
        return uploads.verifications;
    }

    /** Blueprint uploads nothing for code that is called verified, so a lower grade must not be. */
    async function gradeOfPublished(codeHash: Buffer): Promise<SourcesGrade | null> {
        const record = await published(codeHash);
        return record ? (await check(record)).grade : null;
    }

    const app = new Hono<Env>();
    app.get('/verification/status', async (c) => {
        const codeHash = parseBytes('code_hash', c.req.query('code_hash'), 32);
        const status =
            uploads?.verifications.statusOf(codeHash) ??
            ((await gradeOfPublished(codeHash)) === 'verified' ? 'verified' : 'unverified');
        return json(c, 200, { code_hash: toHex(codeHash), status });
    });
    app.post('/take_ticket', () => {
        throw uploads ? new HttpError(401, 'unauthorised', NEEDS_KEY) : new HttpError(403, 'read_only', READ_ONLY);
    });
    app.post('/verify', async (c) => {
        const verified = await admit(c).run(() => readUpload(c.env.incoming, network));
        const { result, codeHash, compiledHash } = verified;
        const isMismatch = verified.result === 'mismatch';
        log(`${toHex(codeHash)}: ${isMismatch ? verified.explanation : result}`);
        onPublished();
        if (result === 'already_verified' && (await gradeOfPublished(codeHash)) !== 'verified') {
            throw new HttpError(409, 'not_replaced', NOT_REPLACED);
        }
        // The payment is made, so a node that fails now must not make it look like a failure.
        const manifest = isMismatch ? undefined : await published(codeHash).catch(() => undefined);
        return json(c, 200, {
            code_hash: toHex(codeHash),
            compiled_code_hash: toHex(compiledHash),
            verification_result: result,
            source_bundle_hash: manifest?.url ?? null,
            storage_revision: (!isMismatch && verified.transaction) || null,
            ...(isMismatch
                ? { explanation: verified.explanation }
                : { grade: verified.grade, findings: verified.findings }),
        });
    });
    return app.onError((error, c) => {
        const { status, code, message, headers } = refusalOf(error);
        if (status >= 422 && status !== 429) {
            log(`${c.req.path} failed: ${status === 500 ? String(error) : message}`);
        }
        // Blueprint shows `error` in a terminal, and tries again by itself after this prefix.
        const prefix = ['busy', 'rate_limited'].includes(code) ? 'verification_retryable: ' : '';
        const lines = message.split('\n').map((line) => printable(line));
        return json(c, status, { error: prefix + lines.join('\n') }, headers);
    });
}
