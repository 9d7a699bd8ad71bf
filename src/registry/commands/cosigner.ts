import type { Address } from '@ton/core';
import { once } from 'node:events';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { VerifierRegistry } from '../../../wrappers/VerifierRegistry';
import { formatAddress, parseAddress } from '../../input/address';
import { formatKey, toHex } from '../../input/bytes';
import { readInputFile } from '../../input/files/read';
import { parsePort } from '../../input/host';
import { type Network, parseNetwork } from '../../input/network';
import type { KeyIdentity } from '../../signer/key-file/format';
import { checkPrivate, readKeyFile } from '../../signer/key-file/key-file';
import { fieldLines, type Output } from '../../terminal/output';
import { askPassphrase, unusedPassphrase } from '../../terminal/passphrase';
import { stopSignal } from '../../terminal/signals';
import { startCosigner } from '../cosigner/cosigner';
import { loadPolicy } from '../cosigner/policy-module';
import { keySigner } from '../quorum/signer';
import type { Shareholder } from '../threshold/shareholder';
import { parseVerifierId } from '../verifier-name';
import { tokenFromEnvironment } from './cosigner-token';
import type { BuiltInPolicy, LoadedPolicy } from './system';

interface Options {
    key: string;
    share?: string;
    verifier: string;
    policy?: string;
    port: string;
    host: string;
    registry: string;
    network?: string;
    endpoint?: string;
}

export async function cosigner(builtIn: BuiltInPolicy[], output: Output, options: Options): Promise<void> {
    const key = readKeyFile(options.key);
    const { network } = key;
    if (options.network !== undefined && parseNetwork('--network', options.network) !== network) {
        throw new InvalidInputError('--network', `disagrees with ${options.key}, which is a key for ${network}`);
    }
    const token = tokenFromEnvironment();
    const registry = parseAddress('--registry', options.registry, network);
    const verifier = parseVerifierId('--verifier', options.verifier);
    // Standard error is the log, in which every line is JSON.
    const warn = (warning: string) => output.note(JSON.stringify({ time: new Date().toISOString(), warning }));
    unusedPassphrase(key).forEach(warn);
    const { summary, ...policy } = await choosePolicy(builtIn, options, { network, registry }, warn);
    const privateKey = await key.open(askPassphrase);
    const share = options.share === undefined ? undefined : await readShare(options.share, privateKey);
    const signsWith = { network, publicKey: share?.group.publicKey ?? key.publicKey };
    const listed = options.endpoint
        ? await isListed(warn, options.endpoint, { ...signsWith, registry, verifier })
        : null;
    const server = await startCosigner({
        network,
        registry,
        verifier,
        port: parsePort('--port', options.port, 0),
        host: options.host,
        token,
        ...policy,
        signer: keySigner(privateKey, network),
        share,
        log: (line) => output.note(line),
    });
    const stopped = Promise.race([stopSignal(), logFailure()]);

    const { url } = server;
    const publicKey = toHex(key.publicKey);
    const group = share && { publicKey: toHex(share.group.publicKey), member: share.member };
    const wantsToken = token !== undefined;
    const serves = { registry: formatAddress(registry, network), verifierId: formatKey(verifier) };
    output.result(
        { url, network, ...serves, publicKey, group, listed, wantsToken },
        fieldLines({
            Listening: url,
            Network: network,
            Registry: serves.registry,
            Verifier: options.verifier.trim(),
            Policy: summary,
            'Public key': publicKey,
            ...(group && { Group: `member ${group.member} of the group with the key ${group.publicKey}` }),
            'Key listed': listed === null ? 'not checked; --endpoint names a node to ask' : listed ? 'yes' : 'NO',
            Token: wantsToken ? 'needed' : 'none',
        }),
    );
    await stopped;
    await server.close();
}

async function readShare(file: string, privateKey: Buffer): Promise<Shareholder> {
    const bytes = readInputFile(file, (content) => content);
    const { openShare } = await import('../threshold/shareholder');
    const share = await openShare(bytes, privateKey).catch((error: unknown) => {
        throw error instanceof InvalidInputError ? new InvalidInputError(file, error.message) : error;
    });
    checkPrivate(file);
    return share;
}

async function choosePolicy(
    builtIn: BuiltInPolicy[],
    options: Options,
    place: { network: Network; registry: Address },
    warn: (warning: string) => void,
): Promise<LoadedPolicy> {
    const chosen = builtIn.find(({ option }) => option in options);
    builtIn.flatMap((each) => (each === chosen ? [] : each.unusedOptions(options))).forEach(warn);
    if (chosen) {
        return chosen.load(options, place);
    }
    if (options.policy === undefined) {
        const others = builtIn.map(({ option }) => `. Or give --${option}`).join('');
        throw new InvalidInputError('--policy', `is needed: your JavaScript module that decides each request${others}`);
    }
    return { policy: await loadPolicy(options.policy), summary: options.policy };
}

/** A key that is not listed is only warned of, since a new backend starts before the `update` that lists it. */
async function isListed(
    warn: (warning: string) => void,
    endpoint: string,
    { network, publicKey, registry, verifier }: KeyIdentity & { registry: Address; verifier: bigint },
): Promise<boolean | null> {
    const { glance } = await import('../../chain/node/glance');
    const { compareNetworks, servedNetwork } = await import('../../chain/node/identity');
    const served = await glance({ network, endpoint }, servedNetwork);
    if ('failure' in served) {
        warn(`The network and the key could not be checked. ${served.failure}.`);
        return null;
    }
    compareNetworks(network, served.answer, warn);
    const found = await glance({ network, endpoint }, (client) =>
        client.open(VerifierRegistry.createFromAddress(registry)).getVerifier(verifier),
    );
    if ('failure' in found) {
        warn(`The key could not be checked. ${found.failure}.`);
        return null;
    }
    const listed = found.answer?.backends.some((backend) => publicKey.equals(backend.publicKey)) ?? false;
    if (!listed) {
        const fault = found.answer
            ? 'the verifier does not list this key; add it with `update`'
            : 'the verifier is not registered; check --verifier, or run `register`';
        warn(`Signatures will not count, because ${fault}.`);
    }
    return listed;
}

/** Signatures must not go on leaving without a record. */
async function logFailure(): Promise<void> {
    await once(process.stderr, 'error');
    process.exitCode = 1;
}
