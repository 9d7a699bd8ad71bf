import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import { parseHttpUrl, parsePort } from '../../input/host';
import type { Network } from '../../input/network';
import { unusedSettings } from '../../input/no-effect';
import type { Output } from '../../terminal/output';
import { type Collector, collectSignatures } from '../quorum/collect';
import { backendSigners, httpSigner } from '../quorum/http-signer';
import type { Quorum } from '../quorum/request';
import type { RequestSigner } from '../quorum/signer';
import { groupSigner } from '../threshold/collector';
import { differenceFrom } from '../threshold/group';
import { type GroupMember, httpMember } from '../threshold/member';
import { tokenFromEnvironment } from './cosigner-token';
import { readGroupFile } from './group-file';
import type { SignerOptions } from './options';

export function chooseCollector(
    output: Output,
    options: SignerOptions,
    network: Network,
    timeoutMs: number,
): Collector {
    const signersOf = chooseSigners(output, options, network);
    return (request, verifier) => collectSignatures(request, { verifier, signers: signersOf(verifier), timeoutMs });
}

/** Checks the flags at once, before the chain is asked for the verifier. */
export function chooseSigners(
    output: Output,
    options: SignerOptions,
    network: Network,
): (verifier: Quorum) => Record<string, RequestSigner> {
    const token = tokenFromEnvironment();
    if (options.url) {
        output.note(...unusedSettings({ '--allow-private': options.allowPrivate }, '--url may name any address'));
        // A query may hold a key, so it is left out of the name.
        const urls = options.url.map((text) => parseHttpUrl('--url', text));
        const byName = <T>(open: (url: string, options: { token?: string }) => T) =>
            Object.fromEntries(
                urls.map(({ origin, pathname, href }) => [origin + pathname.replace(/\/$/, ''), open(href, { token })]),
            );
        const signers = byName(httpSigner);
        return options.group === undefined ? () => signers : asGroup(options.group, network, byName(httpMember));
    }
    if (options.group !== undefined) {
        throw new InvalidInputError(
            '--group',
            "needs a --url for each member, since the chain has only the group's one key",
        );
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

function asGroup(file: string, network: Network, members: Record<string, GroupMember>) {
    const group = readGroupFile(file, network);
    const signers = { 'the group': groupSigner(group, members) };
    return (verifier: Quorum) => {
        if (!verifier.backends.some(({ publicKey }) => group.publicKey.equals(publicKey))) {
            throw new InvalidInputError(file, `is not this verifier's group: it ${differenceFrom(group, verifier)}`);
        }
        return signers;
    };
}
