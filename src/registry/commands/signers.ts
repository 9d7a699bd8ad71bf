import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { parseHttpUrl, parsePort } from '../../input/host';
import { unusedSettings } from '../../input/no-effect';
import type { Output } from '../../terminal/output';
import { type Collector, collectSignatures } from '../quorum/collect';
import { backendSigners, httpSigner } from '../quorum/http-signer';
import type { Quorum } from '../quorum/request';
import type { RequestSigner } from '../quorum/signer';
import { tokenFromEnvironment } from './cosigner-token';
import type { SignerOptions } from './options';

export function chooseCollector(output: Output, options: SignerOptions, timeoutMs: number): Collector {
    const signersOf = chooseSigners(output, options);
    return (request, verifier) => collectSignatures(request, { verifier, signers: signersOf(verifier), timeoutMs });
}

/** Checks the flags at once, before the chain is asked for the verifier. */
export function chooseSigners(
    output: Output,
    options: SignerOptions,
): (verifier: Quorum) => Record<string, RequestSigner> {
    const token = tokenFromEnvironment();
    if (options.url) {
        output.note(...unusedSettings({ '--allow-private': options.allowPrivate }, '--url may name any address'));
        // A query may hold a key, so it is left out of the name.
        const signers = options.url.map((text) => {
            const { origin, pathname, href } = parseHttpUrl('--url', text);
            return [origin + pathname.replace(/\/$/, ''), httpSigner(href, { token })] as const;
        });
        return () => Object.fromEntries(signers);
    }
    if (options.port === undefined) {
        throw new VerifierRegistryError('Say whom to ask: --url for each co-signer, or --port for the registered ones');
    }
    if (token !== undefined) {
        // Whoever registered the verifier chose those addresses, and they are called over plain HTTP.
        output.note(
            'COSIGNER_TOKEN is not sent to registered IP addresses; name the co-signers with --url to send it.',
        );
    }
    const port = parsePort('--port', options.port, 1);
    return (verifier) => backendSigners(verifier, { port, allowPrivate: options.allowPrivate });
}
