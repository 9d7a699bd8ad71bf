import { InvalidInputError } from '../../../wrappers/common/errors';
import { unixTime } from '../../../wrappers/common/time';
import { Limit } from '../../../wrappers/registry/constants';
import { requireNetwork } from '../../chain/node/identity';
import { formatAddress, formatWalletAddress } from '../../input/address';
import { formatKey, toHex } from '../../input/bytes';
import type { Network } from '../../input/network';
import { parseTime } from '../../input/time';
import type { Output } from '../../terminal/output';
import { count } from '../../web/words';
import { readEvents, type RegistryEvent } from '../history/events';
import { Logs, type Standing } from '../history/logs';
import { requireVerifier } from '../operations/membership';
import { readProvenance } from '../operations/status';
import { parseVerifierId } from '../verifier-name';
import type { RegistryOptions } from './options';
import { connectToRegistry } from './registry-address';

const [INCOMPLETE, UNLOGGED, UNDECIDED] = [1, 2, 3];

export async function history(
    output: Output,
    name: string,
    options: RegistryOptions & { log?: string[]; since?: string },
): Promise<void> {
    const { client, network, registry } = connectToRegistry(options);
    const since = options.since === undefined ? 0 : parseTime('--since', options.since);
    if (since > unixTime()) {
        throw new InvalidInputError('--since', 'is in the future, so nothing would be checked');
    }
    const verifierId = parseVerifierId('name', name);
    await requireNetwork({ client, network }, (line) => output.note(line));
    await readProvenance(client, registry);
    // The chain first: a line is written before its forward, so logs that are read later have it.
    const { events, unreadBefore } = await readEvents(client, registry, verifierId, since);
    // A misspelt name must not pass for a verifier with nothing amiss.
    if (!events.some((event) => event.kind !== 'forward' || event.description)) {
        await requireVerifier(client, registry, name);
    }
    const logs =
        options.log &&
        new Logs({ network, registry: formatAddress(registry, network), verifierId: formatKey(verifierId) });
    const hashes = new Set(events.flatMap((event) => (event.kind === 'forward' ? event.hash : [])));
    for (const file of options.log ?? []) {
        await logs?.read(file, hashes);
    }

    const rows = events.map((event) => ({ event, log: event.kind === 'forward' ? logs?.judge(event) : undefined }));
    const counted = (standing: Standing['standing']) => rows.filter(({ log }) => log?.standing === standing).length;
    const [logged, unlogged, undecided, otherKeys] = [
        counted('logged'),
        counted('unlogged'),
        counted('undecided'),
        counted('other keys'),
    ];
    const totals = logs && { keys: logs.keys, logged, unlogged, undecided, otherKeys, skippedLines: logs.skippedLines };
    output.result(
        { events: rows.map(({ event, log }) => ({ ...fieldsOf(event, network), log })), unreadBefore, logs: totals },
        [
            ...rows.flatMap(({ event, log }) => [
                `${isoTime(event.time)}  ${lineOf(event, network)}`,
                ...remarkOn(log),
            ]),
            ...(rows.length === 0 ? ['Nothing was found.'] : []),
            ...(totals
                ? [
                      `The logs are of ${count(totals.keys.length, 'key')}. Forwards: ${logged} logged, ${unlogged} not logged, ${undecided} undecided, ` +
                          `and ${otherKeys} not checked, since other keys signed them.`,
                  ]
                : []),
        ],
    );
    if (
        logs &&
        rows.some(
            ({ event, log }) => log?.standing === 'unlogged' && event.time < logs.startsAt && logs.startsAt < Infinity,
        )
    ) {
        output.note(
            `Some are older than these logs. Give the earlier logs too, or --since ${isoTime(Math.ceil(logs.startsAt) + Limit.validitySeconds)}.`,
        );
    }
    if (logs?.skippedLines) {
        output.note(`Warning: ${count(logs.skippedLines, 'line')} of the logs could not be read.`);
    }
    if (unreadBefore !== null) {
        output.note(
            `The node lacks transactions from before ${isoTime(unreadBefore)}, so this is not the whole history. Use an archive node, or a later --since.`,
        );
    }
    const exitCode =
        (unlogged > 0 && UNLOGGED) ||
        (unreadBefore !== null && INCOMPLETE) ||
        ((undecided > 0 || (otherKeys > 0 && logged === 0)) && UNDECIDED);
    if (exitCode) {
        process.exitCode = exitCode;
    }
}

function fieldsOf(event: RegistryEvent, network: Network): object {
    const common = {
        kind: event.kind,
        time: event.time,
        transaction: event.transaction,
        from: formatAddress(event.from, network),
    };
    if (event.kind === 'forward') {
        const { hash, signers, description } = event;
        const target = description && formatAddress(description.target, network);
        return {
            ...common,
            hash,
            signers,
            target,
            payload: description && description.payload.toBoc().toString('base64'),
        };
    }
    const settings = event.kind === 'update' ? event.settings : null;
    return {
        ...common,
        ...(settings && {
            threshold: settings.threshold,
            url: settings.url,
            keys: settings.backends.map(({ publicKey }) => toHex(publicKey)),
        }),
    };
}

function lineOf(event: RegistryEvent, network: Network): string {
    const from = formatWalletAddress(event.from, network);
    switch (event.kind) {
        case 'forward':
            return event.description
                ? `forward  ${event.hash} to ${formatAddress(event.description.target, network)}`
                : `forward  ${event.hash}, whose description cannot be read; it may be another verifier's`;
        case 'update': {
            const keys = event.settings?.backends.map(({ publicKey }) => toHex(publicKey)).join(', ');
            return `update   by ${from}: ${event.settings ? `${event.settings.threshold} of ${keys}` : 'its settings cannot be read'}`;
        }
        case 'exit':
            return `exit     by ${from}`;
    }
}

function remarkOn(log?: Standing): string[] {
    const keys = log?.keys.join(', ');
    if (log?.standing === 'unlogged') {
        return [`  NOT LOGGED, though signed with ${keys}`];
    }
    return log?.standing === 'undecided'
        ? [`  UNDECIDED: in no log of ${keys}. Other members may have signed it, or a library cell hides who did`]
        : [];
}

function isoTime(seconds: number): string {
    return new Date(seconds * 1000).toISOString().replace('.000', '');
}
