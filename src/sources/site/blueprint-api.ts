// The routes that `blueprint verify` 0.46 and `acton verify --new` call. Their sources define the replies.
import { Hono } from 'hono';
import type { IncomingMessage } from 'node:http';
import { MIB } from '../../compilers/limits';
import { parseBytes, toHex } from '../../input/bytes';
import { parseJson } from '../../input/json';
import type { Network } from '../../input/network';
import { printable } from '../../input/printable';
import { type App, type Env, json } from '../../web/app';
import { HttpError, readBody } from '../../web/http';
import { rateLimiter } from '../../web/rate-limit';
import { secretMatcher } from '../../web/secret';
import { refusalOf } from '../../web/site';
import type { Door } from '../open/door';
import { findTicket, quote } from '../open/tickets';
import type { Till } from '../open/till';
import type { Standings } from './standings';
import { parseUpload, readForm } from './upload';
import type { Mismatch, Published, Verifications } from './verifications';

export interface Uploads {
    verifications: Verifications;
    apiKey?: string;
    /** Left out, only key holders publish. */
    open?: { door: Door; till: Till };
}

export interface BlueprintApiOptions {
    network: Network;
    /** Left out, the site only reads. */
    uploads?: Uploads;
    standings: Standings;
    log: (line: string) => void;
}

const [MAX_UPLOAD_BYTES, MAX_TICKET_BYTES] = [16 * MIB, 1024];
const REQUESTS_PER_SECOND = { withKey: 5, withoutKey: 1 };
const READ_ONLY = 'This site only reads. Set BLUEPRINT_VERIFY_BACKEND to one that publishes';
const NEEDS_KEY =
    'This verifier takes no payments, and needs a key. Set BLUEPRINT_VERIFY_API_KEY to the one that its operator gave you';
const WRONG_KEY = 'That is not the key of this service. Unset BLUEPRINT_VERIFY_API_KEY to pay instead';
const NOT_REPLACED =
    'Other sources are published for this code. They are not known to be verified, nor to be worse than these. The operator can replace them with `sources publish --replace`';

export function blueprintApi({ network, uploads, standings, log }: BlueprintApiOptions): App {
    const isKey = uploads?.apiKey === undefined ? () => false : secretMatcher(uploads.apiKey);
    const [withKey, withoutKey] = [
        rateLimiter(REQUESTS_PER_SECOND.withKey),
        rateLimiter(REQUESTS_PER_SECOND.withoutKey),
    ];
    /** Blueprint uploads nothing for code that is called verified, so a lower grade must not be. */
    const isVerified = async (codeHash: Buffer) => (await standings.of(codeHash))?.grade === 'verified';

    function requireUploads(): Uploads {
        if (!uploads) {
            throw new HttpError(403, 'read_only', READ_ONLY);
        }
        return uploads;
    }

    function verify(incoming: IncomingMessage): Promise<Published | Mismatch> {
        const { verifications, open } = requireUploads();
        const key = incoming.headers['x-verifier-key'];
        if (open && key === undefined) {
            return open.door.admit(incoming, (form, client) => verifyByTicket(form, client, verifications, open));
        }
        const hasKey = isKey(String(key ?? ''));
        if (!(hasKey ? withKey : withoutKey)(incoming.socket.remoteAddress ?? '')) {
            throw new HttpError(429, 'rate_limited', 'Too many uploads', { 'retry-after': '1' });
        }
        if (!hasKey) {
            throw new HttpError(401, 'unauthorised', open ? WRONG_KEY : NEEDS_KEY);
        }
        return verifications.run(async () => parseUpload(await readForm(incoming, MAX_UPLOAD_BYTES), network));
    }

    async function verifyByTicket(
        form: FormData,
        client: string,
        verifications: Verifications,
        { door, till }: NonNullable<Uploads['open']>,
    ): Promise<Published | Mismatch> {
        const submission = await parseUpload(form, network);
        const { codeHash } = submission;
        const payment = await findTicket(till, form.get('tx_hash'), codeHash);
        const examined = await verifications.examine(submission, door.toCompile);
        if ('explanation' in examined) {
            return examined;
        }
        // A client whose answer was lost sends the same again.
        if (till.ledger.get(payment.hash)?.status === 'spent' && (await isVerified(codeHash))) {
            return { ...examined, ...examined.submission, result: 'already_verified' };
        }
        return till.redeem(payment, examined, { client, isTicket: true });
    }

    const app = new Hono<Env>();
    app.get('/verification/status', async (c) => {
        const codeHash = parseBytes('code_hash', c.req.query('code_hash'), 32);
        const status =
            uploads?.verifications.statusOf(codeHash) ?? ((await isVerified(codeHash)) ? 'verified' : 'unverified');
        return json(c, 200, { code_hash: toHex(codeHash), status });
    });
    app.post('/take_ticket', async (c) => {
        const { open } = requireUploads();
        if (!open) {
            throw new HttpError(401, 'unauthorised', NEEDS_KEY);
        }
        const client = open.door.knock(c.env.incoming);
        const asked = parseJson('the body', await readBody(c.env.incoming, MAX_TICKET_BYTES));
        const codeHash = parseBytes('code_hash', (Object(asked) as { code_hash?: unknown }).code_hash, 32);
        const standing = await standings.beforePayment(codeHash);
        if (standing?.grade === null) {
            throw new HttpError(409, 'not_replaced', NOT_REPLACED);
        }
        if (standing?.grade !== 'verified') {
            return json(c, 200, await quote(open.till, codeHash, client));
        }
        return json(c, 200, {
            status: 'already_verified',
            code_hash: toHex(codeHash),
            source_bundle_hash: standing.record.url,
            storage_revision: String(standing.record.validUntil),
        });
    });
    app.post('/verify', async (c) => {
        const verified = await verify(c.env.incoming);
        const { result, codeHash, compiledHash } = verified;
        const isMismatch = verified.result === 'mismatch';
        log(`${toHex(codeHash)}: ${isMismatch ? verified.explanation : result}`);
        if (result === 'already_verified' && !(await isVerified(codeHash))) {
            throw new HttpError(409, 'not_replaced', NOT_REPLACED);
        }
        // The payment is made, so a node that fails now must not make it look like a failure.
        const manifest = isMismatch ? undefined : await standings.recordOf(codeHash).catch(() => undefined);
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
        const lines = message.split('\n').map((line) => printable(line));
        return json(c, status, { error: prefixOf(code, c.req.path) + lines.join('\n') }, headers);
    });
}

/** Clients show `error` in a terminal. They know some codes before a colon, and send an upload again after one. */
function prefixOf(code: string, path: string): string {
    if (['busy', 'rate_limited'].includes(code) && !path.endsWith('/take_ticket')) {
        return 'verification_retryable: ';
    }
    return code.startsWith('payment_') ? `${code}: ` : '';
}
