import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { VerifierRegistry } from '../../../wrappers/VerifierRegistry';
import { connect } from '../../chain/connection';
import { formatAddress } from '../../input/address';
import { parseSeconds } from '../../input/duration';
import { parseHttpUrl, parsePort } from '../../input/host';
import { unusedSettings } from '../../input/no-effect';
import type { Output } from '../../terminal/output';
import { attemptQuorum } from '../quorum/collect';
import { backendSigners, httpSigner } from '../quorum/http-signer';
import { checkNotExpired } from '../quorum/lifetime';
import type { Quorum } from '../quorum/request';
import type { RequestSigner } from '../quorum/signer';
import { tokenFromEnvironment } from './cosigner-token';
import type { RegistryOptions } from './options';
import { addToRequestFile, readRequestFile } from './request-files';
import { checkPlace } from './request-place';

interface Options extends RegistryOptions {
    url?: string[];
    port?: string;
    allowPrivate?: true;
    timeout: string;
}

const MAX_TIMEOUT_SECONDS = 900;

export async function collect(output: Output, file: string, options: Options): Promise<void> {
    const request = readRequestFile(file);
    checkPlace(file, request, options);
    checkNotExpired(file, request);
    const timeoutMs = parseSeconds('--timeout', options.timeout, MAX_TIMEOUT_SECONDS) * 1000;
    const signersOf = chooseSigners(output, options);

    const { client } = connect({ network: request.network, endpoint: options.endpoint });
    const registry = client.open(VerifierRegistry.createFromAddress(request.registry));
    const verifier = await registry.getVerifier(request.description.verifierId);
    if (!verifier) {
        const address = formatAddress(request.registry, request.network);
        throw new InvalidInputError(file, `names a verifier that is not registered at ${address}`);
    }

    const { name, threshold } = verifier;
    output.note(`Collecting ${threshold} of the ${verifier.backends.length} signatures of ${name}…`);
    const attempt = await attemptQuorum(request, { verifier, signers: signersOf(verifier), timeoutMs });
    await addToRequestFile(file, attempt.request);

    const { reports } = attempt;
    const collected = attempt.request.signatures.length;
    const complete = collected >= threshold;
    const summary = `${file} has ${collected} of the ${threshold} signatures needed.`;
    output.result({ file, verifier: name, threshold, collected, complete, reports }, [
        ...reports.map((report) => `${report.name}: ${report.detail}`),
        summary,
    ]);
    if (!complete) {
        output.note('Error: there is no quorum. The good signatures are saved, and another run goes on from them.');
        process.exitCode = 1;
    }
}

/** Checks the flags at once, before the chain is asked for the verifier. */
function chooseSigners(output: Output, options: Options): (verifier: Quorum) => Record<string, RequestSigner> {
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
