// The keys that `cosigner` is given: a key file with its shares, a signer module, or a key in a token.
import { InvalidInputError } from '../../../wrappers/common/errors';
import { checkPrivate } from '../../input/files/private';
import { readInputFile } from '../../input/files/read';
import { type Network, parseNetwork } from '../../input/network';
import { unusedSettings } from '../../input/no-effect';
import { parseCount } from '../../input/texts';
import { readKeyFile } from '../../signer/key-file/key-file';
import { askPassphrase, unusedPassphrase } from '../../terminal/passphrase';
import type { DecisionRules } from '../cosigner/decision';
import { trySigner } from '../cosigner/keys';
import { loadOperatorModule } from '../cosigner/operator-modules';
import { checkAboveZero } from '../cosigner/options';
import { PinRefused, pkcs11Signer } from '../cosigner/pkcs11';
import { parsePkcs11Uri } from '../cosigner/pkcs11-uri';
import { reasonOf } from '../cosigner/recorder';
import { keySigner, type RequestSigner } from '../quorum/signer';
import type { Shareholder } from '../threshold/shareholder';

/** So that whatever restarts the service can tell, and does not try that PIN until the token locks. */
const PIN_REFUSED = 77;

export interface KeyOptions {
    key?: string;
    signer?: string;
    share?: string[];
    maxNonces?: string;
    network?: string;
}

interface ChosenKeys {
    network: Network;
    /** It may ask for a passphrase, so it comes after all that can be refused at once. */
    open(
        rules: Omit<DecisionRules, 'policy'>,
    ): Promise<{ signer: RequestSigner; publicKey: Buffer; shares: Shareholder[] }>;
}

export function chooseKeys(options: KeyOptions, warn: (warning: string) => void): ChosenKeys {
    if (!options.share) {
        unusedSettings({ '--max-nonces': options.maxNonces }, 'no --share is given').forEach(warn);
    }
    if (options.signer !== undefined) {
        return outsideKey(options.signer, options.network);
    }
    if (options.key === undefined) {
        throw new InvalidInputError('--key', 'is needed: a key file from keygen. Or give --signer');
    }
    const key = readKeyFile(options.key);
    const { network, publicKey } = key;
    if (options.network !== undefined && parseNetwork('--network', options.network) !== network) {
        throw new InvalidInputError('--network', `disagrees with ${options.key}, which is a key for ${network}`);
    }
    unusedPassphrase(key).forEach(warn);
    const maxNonces =
        options.maxNonces === undefined
            ? undefined
            : checkAboveZero('--max-nonces', parseCount('--max-nonces', options.maxNonces));
    return {
        network,
        async open() {
            const privateKey = await key.open(askPassphrase);
            const shares = await Promise.all(
                (options.share ?? []).map((file) => readShare(file, privateKey, maxNonces)),
            );
            return { signer: keySigner(privateKey, network), publicKey, shares };
        },
    };
}

function outsideKey(name: string, network?: string): ChosenKeys {
    if (network === undefined) {
        throw new InvalidInputError('--network', 'is needed with --signer, since no key file gives it');
    }
    return {
        network: parseNetwork('--network', network),
        async open(rules) {
            const signer = /^\s*pkcs11:/i.test(name) ? tokenSigner(name) : await loadOperatorModule('signer', name);
            const publicKey = await trySigner(signer, rules).catch((error: unknown) => {
                const refusal = new InvalidInputError('--signer', `could not sign a test request. ${reasonOf(error)}`);
                throw (error as Error).cause instanceof PinRefused
                    ? Object.assign(refusal, { processExitCode: PIN_REFUSED })
                    : refusal;
            });
            return { signer, publicKey, shares: [] };
        },
    };
}

function tokenSigner(text: string): RequestSigner {
    const uri = parsePkcs11Uri('--signer', text);
    const pin = uri.pinFile === undefined ? process.env.VERIFIER_PIN : readPin(uri.pinFile);
    if (!pin) {
        throw new InvalidInputError(
            '--signer',
            "needs the token's PIN, in VERIFIER_PIN or in the file that pin-source names",
        );
    }
    return pkcs11Signer(uri, pin);
}

function readPin(file: string): string {
    const pin = readInputFile(file, (bytes) => bytes.toString().replace(/^\uFEFF|[\r\n]+$/g, ''));
    checkPrivate(file);
    return pin;
}

async function readShare(file: string, privateKey: Buffer, maxNonces?: number): Promise<Shareholder> {
    const bytes = readInputFile(file, (content) => content);
    const { openShare } = await import('../threshold/shareholder');
    const share = await openShare(bytes, privateKey, { maxNonces }).catch((error: unknown) => {
        throw error instanceof InvalidInputError ? new InvalidInputError(file, error.message) : error;
    });
    checkPrivate(file);
    return share;
}
