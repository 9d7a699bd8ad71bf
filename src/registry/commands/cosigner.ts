import { once } from 'node:events';
import { formatAddress, parseAddress } from '../../input/address';
import { formatKey, toHex } from '../../input/bytes';
import { fieldLines, type Output } from '../../terminal/output';
import { stopSignal } from '../../terminal/signals';
import { type RunningCosigner, startCosigner } from '../cosigner/cosigner';
import { membershipOf } from '../cosigner/keys';
import { FileLog, streamLog } from '../cosigner/log-sinks';
import { loadFeed, loadOperatorModule } from '../cosigner/operator-modules';
import { DEFAULT_POLICY_MS } from '../cosigner/options';
import { logLine } from '../cosigner/recorder';
import { parseVerifierId } from '../verifier-name';
import { chooseKeys, type KeyOptions } from './cosigner-keys';
import {
    choosePolicy,
    type FileOptions,
    readAccessFiles,
    type ServiceOptions,
    serviceSettings,
} from './cosigner-settings';
import { listenForSignals } from './cosigner-signals';
import { tokenFromEnvironment } from './cosigner-token';
import type { BuiltInPolicy } from './system';

type Options = KeyOptions &
    FileOptions &
    ServiceOptions & { verifier: string; registry: string; endpoint?: string; log?: string };

export async function cosigner(builtIn: BuiltInPolicy[], output: Output, options: Options): Promise<void> {
    // Standard error may be the log, in which every line is JSON.
    const tell = (fields: object) => output.note(logLine(fields));
    const warn = (warning: string) => tell({ warning });
    const signals = listenForSignals(tell);
    const chosen = chooseKeys(options, warn);
    const { network } = chosen;
    const settings = serviceSettings(options);
    const access = { token: tokenFromEnvironment(), ...readAccessFiles(options) };
    const registry = parseAddress('--registry', options.registry, network);
    const verifierId = parseVerifierId('--verifier', options.verifier);
    const { summary, policy, ...own } = await choosePolicy(builtIn, options, { network, registry }, warn);
    const feed = await feedOf(options);
    const policyTimeoutMs = settings.policyTimeoutMs ?? own.policyTimeoutMs ?? DEFAULT_POLICY_MS;
    const rules = { network, registry, verifierId, policyTimeoutMs };
    const keys = await chosen.open(rules);
    const readVerifier = options.endpoint
        ? await (await import('./cosigner-chain')).verifierReader(options.endpoint, rules, warn)
        : undefined;

    const serves = { network, registry: formatAddress(registry, network), verifierId: formatKey(verifierId) };
    const publicKey = toHex(keys.publicKey);
    const groups = keys.shares.map(membershipOf);
    // It names the keys, so that `history` can tell of a log in which they signed nothing.
    const opening = () => logLine({ event: 'opened', ...serves, publicKey, groups });
    const file = options.log === undefined ? undefined : new FileLog(options.log, warn);
    await file?.write(opening());
    const log = file ? (line: string) => file.write(line) : streamLog(process.stderr);
    const server = await startCosigner({
        ...settings,
        ...rules,
        ...access,
        ...keys,
        verifier: verifierId,
        policy,
        feed,
        readVerifier,
        checkLog: file && (() => file.check()),
        log,
    });

    async function reopenLog(): Promise<void> {
        await file?.reopen();
        await file?.write(opening());
    }
    signals.started({ reopenLog, reload: () => reload(server, options) });
    const stopped = Promise.race([stopSignal(), ...(file ? [] : [logFailure()])]);

    const { url } = server;
    const { listed } = server.readiness();
    const wantsToken = access.token !== undefined || access.tokens !== undefined;
    const group = groups[0] && { publicKey: groups[0].publicKey, member: groups[0].member };
    output.result(
        { url, ...serves, publicKey, group, groups, listed, wantsToken },
        fieldLines({
            Listening: url,
            Network: network,
            Registry: serves.registry,
            Verifier: options.verifier.trim(),
            Policy: summary,
            'Public key': publicKey,
            ...Object.fromEntries(
                groups.map((each, at) => [
                    at ? `Group ${at + 1}` : 'Group',
                    `member ${each.member} of the group with the key ${each.publicKey}`,
                ]),
            ),
            'Key listed': listed === null ? 'not checked; --endpoint names a node to ask' : listed ? 'yes' : 'NO',
            Token: wantsToken ? 'needed' : 'none',
            Log: options.log ?? 'standard error; --log keeps it on disk',
        }),
    );
    await stopped;
    await server.close();
    signals.stop();
    await file?.close();
}

async function reload(server: RunningCosigner, options: Options): Promise<void> {
    const policy = options.policy === undefined ? undefined : await loadOperatorModule('policy', options.policy);
    server.reload({ policy, feed: await feedOf(options), ...readAccessFiles(options) });
}

async function feedOf({ feed }: Options) {
    return feed === undefined ? undefined : loadFeed(feed);
}

/** Standard error cannot be reopened, so only a restart would let it sign again. */
async function logFailure(): Promise<void> {
    await once(process.stderr, 'error');
    process.exitCode = 1;
}
