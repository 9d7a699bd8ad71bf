import type { RecordKind } from '../../../wrappers/validation/constants';
import type { BountyState } from '../../../wrappers/validation/ValidationBounty';
import { entriesOf, type Log, type LogSource, pointedKeys } from './log';
import type { View } from './view';

/** Reads all that the root leads to, and gives a source that answers from that alone. */
export async function loadSnapshot(view: View): Promise<LogSource> {
    const logs = new Map<string, Log>();
    const bounties = new Map<string, BountyState | null>();

    async function load(kind: RecordKind, keys: bigint[]): Promise<Log[]> {
        const found = (await view.map(keys, (key) => view.log(kind, key))).filter((log) => log !== null);
        found.forEach((log) => logs.set(`${kind}/${log.state.key}`, log));
        return found;
    }

    await load('root', [0n]);
    const projects = await load('project', await view.listed('project'));
    const deployments = await load(
        'deployment',
        projects.flatMap(({ items }) => pointedKeys(items, 'deployment')),
    );
    await load('validator', await view.listed('validator'));
    const places = deployments.flatMap(({ address, items }) =>
        entriesOf(items, 'fundBounty').map(({ index }) => ({ address, index })),
    );
    await view.map(places, async ({ address, index }) =>
        bounties.set(`${address.toRawString()}/${index}`, await view.source.bounty(address, index)),
    );

    return {
        log(kind, key, from, to) {
            const log = logs.get(`${kind}/${key}`);
            return Promise.resolve(log ? { ...log, items: log.items.slice(from, to) } : null);
        },
        bounty: (address, index) => Promise.resolve(bounties.get(`${address.toRawString()}/${index}`) ?? null),
    };
}
