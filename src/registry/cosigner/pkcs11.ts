// Signing with an Ed25519 key that never leaves a PKCS#11 token.
import { createRequire } from 'node:module';
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { limiter } from '../../input/concurrency';
import { requestHash } from '../quorum/request';
import type { RequestSigner } from '../quorum/signer';
import { type Pkcs11Uri, TOKEN_FIELDS } from './pkcs11-uri';

const [CKA_CLASS, CKA_LABEL, CKA_KEY_TYPE, CKA_ID, CKA_EC_POINT] = [0x0, 0x3, 0x100, 0x102, 0x181];
const [CKO_PUBLIC_KEY, CKO_PRIVATE_KEY, CKK_EC_EDWARDS, CKM_EDDSA] = [0x2, 0x3, 0x40, 0x1057];
const [CKF_OS_LOCKING_OK, CKF_SERIAL_SESSION, CKU_USER] = [0x2, 0x4, 0x1];
const [CKR_PIN_INCORRECT, CKR_PIN_LOCKED] = [0xa0, 0xa4];

type Handle = Buffer;
type Attribute = { type: number; value?: Buffer | number };

/** The part of pkcs11js that is used. It is an optional peer, so its own types may not be there. */
interface Library {
    load(file: string): void;
    C_Initialize(options: { flags: number }): void;
    C_Finalize(): void;
    C_GetSlotList(withToken: boolean): Handle[];
    C_GetTokenInfo(slot: Handle): Record<string, string>;
    C_OpenSession(slot: Handle, flags: number): Handle;
    C_Login(session: Handle, user: number, pin: string): void;
    C_FindObjectsInit(session: Handle, template: Attribute[]): void;
    C_FindObjects(session: Handle, most: number): Handle[];
    C_FindObjectsFinal(session: Handle): void;
    C_GetAttributeValue(session: Handle, object: Handle, template: Attribute[]): { value: Buffer }[];
    C_SignInit(session: Handle, mechanism: { mechanism: number }, key: Handle): void;
    C_SignAsync(session: Handle, data: Buffer, into: Buffer): Promise<Buffer>;
}

export class PinRefused extends VerifierRegistryError {}

export function pkcs11Signer(uri: Pkcs11Uri, pin: string): RequestSigner {
    const library = loadLibrary(uri.modulePath);
    let key: ReturnType<typeof openKey> | undefined;
    let pinRefusal: Error | undefined;
    const inTurn = limiter(1);

    async function sign(bytes: Buffer) {
        // A token locks itself after a few wrong PINs.
        if (pinRefusal) {
            throw pinRefusal;
        }
        try {
            const { session, privateKey, publicKey } = (key ??= openKey(library, uri, pin));
            library.C_SignInit(session, { mechanism: CKM_EDDSA }, privateKey);
            return { publicKey, signature: await library.C_SignAsync(session, bytes, Buffer.alloc(64)) };
        } catch (error) {
            const { code = 0, message } = error as Error & { code?: number };
            if (code >= CKR_PIN_INCORRECT && code <= CKR_PIN_LOCKED) {
                pinRefusal = new PinRefused(`the token refused the PIN (${message})`);
            }
            // A token that was unplugged or restarted has forgotten its sessions, so the next call starts afresh.
            key = undefined;
            finalize(library);
            throw pinRefusal ?? error;
        }
    }

    // A session does one thing at a time.
    const signInTurn = (bytes: Buffer, signal: AbortSignal) =>
        inTurn(() => {
            signal.throwIfAborted();
            return sign(bytes);
        });
    const signer: RequestSigner = (request, signal) => signInTurn(requestHash(request), signal);
    return Object.assign(signer, { signReading: signInTurn });
}

function loadLibrary(file: string): Library {
    let library: Library;
    try {
        library = new (createRequire(__filename)('pkcs11js') as { PKCS11: new () => Library }).PKCS11();
    } catch (cause) {
        throw new VerifierRegistryError('A PKCS#11 key needs pkcs11js, built for this Node: npm install pkcs11js', {
            cause,
        });
    }
    try {
        library.load(file);
    } catch (error) {
        throw new VerifierRegistryError(`The module-path is no PKCS#11 library: ${(error as Error).message}`);
    }
    return library;
}

function openKey(library: Library, { path }: Pkcs11Uri, pin: string) {
    library.C_Initialize({ flags: CKF_OS_LOCKING_OK });
    const isNamed = (info: Record<string, string>) =>
        Object.entries(TOKEN_FIELDS).every(
            ([name, field]) => !path.has(name) || info[field]?.trimEnd() === String(path.get(name)),
        );
    const slots = library.C_GetSlotList(true).filter((slot) => isNamed(library.C_GetTokenInfo(slot)));
    const session = library.C_OpenSession(onlyOne('tokens', slots), CKF_SERIAL_SESSION);
    library.C_Login(session, CKU_USER, pin);

    const names = [
        { type: CKA_LABEL, value: path.get('object') },
        { type: CKA_ID, value: path.get('id') },
    ].filter(({ value }) => value);
    function find(what: string, kind: number): Handle {
        library.C_FindObjectsInit(session, [
            { type: CKA_CLASS, value: kind },
            { type: CKA_KEY_TYPE, value: CKK_EC_EDWARDS },
            ...names,
        ]);
        const found = library.C_FindObjects(session, 2);
        library.C_FindObjectsFinal(session);
        return onlyOne(what, found);
    }
    const privateKey = find('Ed25519 private keys', CKO_PRIVATE_KEY);
    const [point] = library.C_GetAttributeValue(session, find('Ed25519 public keys', CKO_PUBLIC_KEY), [
        { type: CKA_EC_POINT },
    ]);
    // Some tokens wrap the point in a DER octet string, and some do not.
    return { session, privateKey, publicKey: point?.value.subarray(-32) ?? Buffer.alloc(0) };
}

function onlyOne(what: string, [first, ...others]: Handle[]): Handle {
    if (!first || others.length > 0) {
        throw new VerifierRegistryError(`the URI matches ${first ? 'several' : 'no'} ${what}, and must match one`);
    }
    return first;
}

function finalize(library: Library): void {
    try {
        library.C_Finalize();
    } catch {
        // It had not started.
    }
}
