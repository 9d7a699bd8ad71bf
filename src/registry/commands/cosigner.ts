import { once } from 'node:events';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { parseAddress } from '../../input/address';
import { toHex } from '../../input/bytes';
import { parsePort } from '../../input/host';
import { parseNetwork } from '../../input/network';
import { readKeyFile } from '../../signer/key-file/key-file';
import { fieldLines, type Output } from '../../terminal/output';
import { askPassphrase } from '../../terminal/passphrase';
import { stopSignal } from '../../terminal/signals';
import { startCosigner } from '../cosigner/cosigner';
import { loadPolicy } from '../cosigner/policy-module';
import { keySigner } from '../quorum/signer';
import { parseVerifierId } from '../verifier-name';
import { tokenFromEnvironment } from './cosigner-token';

interface Options {
    key: string;
    verifier: string;
    policy: string;
    port: string;
    host: string;
    registry: string;
    network?: string;
}

export async function cosigner(output: Output, options: Options): Promise<void> {
    const key = readKeyFile(options.key);
    const { network } = key;
    if (options.network !== undefined && parseNetwork('--network', options.network) !== network) {
        throw new InvalidInputError('--network', `disagrees with ${options.key}, which is a key for ${network}`);
    }
    const token = tokenFromEnvironment();
    const server = await startCosigner({
        network,
        registry: parseAddress('--registry', options.registry, network),
        verifier: parseVerifierId('--verifier', options.verifier),
        port: parsePort('--port', options.port, 0),
        host: options.host,
        token,
        policy: await loadPolicy(options.policy),
        signer: keySigner(await key.open(askPassphrase), network),
        log: (line) => output.note(line),
    });
    const stopped = Promise.race([stopSignal(), logFailure()]);

    const { url } = server;
    const publicKey = toHex(key.publicKey);
    const wantsToken = token !== undefined;
    output.result(
        { url, network, publicKey, wantsToken },
        fieldLines({
            Listening: url,
            Network: network,
            'Public key': publicKey,
            Token: wantsToken ? 'needed' : 'none',
        }),
    );
    await stopped;
    await server.close();
}

/** Signatures must not go on leaving without a record. */
async function logFailure(): Promise<void> {
    await once(process.stderr, 'error');
    process.exitCode = 1;
}
