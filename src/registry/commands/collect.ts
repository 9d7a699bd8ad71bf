import { InvalidInputError } from '../../../wrappers/common/errors';
import { VerifierRegistry } from '../../../wrappers/VerifierRegistry';
import { connect } from '../../chain/node/connection';
import { formatAddress } from '../../input/address';
import { parseSeconds } from '../../input/duration';
import type { Output } from '../../terminal/output';
import { attemptQuorum } from '../quorum/collect';
import { checkNotExpired } from '../quorum/lifetime';
import type { RegistryOptions, SignerOptions } from './options';
import { addToRequestFile, readRequestFile } from './request-files';
import { checkPlace } from './request-place';
import { chooseSigners } from './signers';

interface Options extends RegistryOptions, SignerOptions {
    timeout: string;
}

const MAX_TIMEOUT_SECONDS = 900;

export async function collect(output: Output, file: string, options: Options): Promise<void> {
    const request = readRequestFile(file);
    checkPlace(file, request, options);
    checkNotExpired(file, request);
    const timeoutMs = parseSeconds('--timeout', options.timeout, MAX_TIMEOUT_SECONDS) * 1000;
    const signersOf = chooseSigners(output, options, request.network);

    const { client } = connect({ network: request.network, endpoint: options.endpoint });
    const registry = client.open(VerifierRegistry.createFromAddress(request.registry));
    const verifier = await registry.getVerifier(request.description.verifierId);
    if (!verifier) {
        const address = formatAddress(request.registry, request.network);
        throw new InvalidInputError(file, `names a verifier that is not registered at ${address}`);
    }

    const { name, threshold } = verifier;
    const wanted = options.group ? 'the joint signature' : `${threshold} of the ${verifier.backends.length} signatures`;
    output.note(`Collecting ${wanted} of ${name}…`);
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
