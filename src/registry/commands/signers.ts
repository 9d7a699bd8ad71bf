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
import { differenceFrom, type Group } from '../threshold/group';
import { type GroupMember, httpMember } from '../threshold/member';
import { readTokensFile, tokenFromEnvironment } from './cosigner-token';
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
        const byName = namedUrls(options);
        const signers = byName(httpSigner);
        return options.group === undefined ? () => signers : asGroup(options.group, network, byName(httpMember));
    }
    if (options.group !== undefined) {
        throw new InvalidInputError(
            '--group',
            "needs a --url for each member, since the chain has only the group's one key",
        );
    }
    output.note(...unusedSettings({ '--tokens': options.tokens }, 'tokens are sent only to a --url'));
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

/** Opens each `--url` with its token, under its name. */
export function namedUrls(
    options: SignerOptions,
): <T>(open: (url: string, options: { token?: string }) => T) => Record<string, T> {
    const urls = (options.url ?? []).map((text) => parseHttpUrl('--url', text));
    const tokenFor = options.tokens === undefined ? () => tokenFromEnvironment() : tokensByUrl(options.tokens);
    return (open) => Object.fromEntries(urls.map((url) => [nameOf(url), open(url.href, { token: tokenFor(url) })]));
}

/** A query may hold a key, so it is left out. */
function nameOf({ origin, pathname }: URL): string {
    return origin + pathname.replace(/\/$/, '');
}

function tokensByUrl(file: string): (url: URL) => string {
    const entries = Object.entries(readTokensFile(file));
    const tokens = new Map(
        entries.map(([url, token], index) => [nameOf(parseHttpUrl(`${file}, name ${index + 1}`, url)), token]),
    );
    return (url) => {
        const token = tokens.get(nameOf(url));
        if (token === undefined) {
            throw new InvalidInputError(file, `has no token for ${nameOf(url)}`);
        }
        return token;
    };
}

/** Given the old group and the new, a collector needs no restart at the moment of the `update`. */
function asGroup(files: string[], network: Network, members: Record<string, GroupMember>) {
    const groups = files.map((file) => readGroupFile(file, network));
    const signers = groups.map((group) => ({ 'the group': groupSigner(group, members) }));
    return (verifier: Quorum) => signers[groups.indexOf(listedGroup(files, groups, verifier))] as (typeof signers)[0];
}

export function listedGroup(files: string[], groups: Group[], verifier: Quorum): Group {
    const listed = groups.find((group) => verifier.backends.some(({ publicKey }) => group.publicKey.equals(publicKey)));
    if (!listed) {
        const differences = groups.map((group) => `it ${differenceFrom(group, verifier)}`);
        throw new InvalidInputError(
            files.join(' or '),
            `is not this verifier's group: ${[...new Set(differences)].join('; ')}`,
        );
    }
    return listed;
}
