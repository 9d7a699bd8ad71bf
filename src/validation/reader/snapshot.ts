import type { RecordKind } from '../../../wrappers/validation/constants';
import { bountiesIn } from './bounties';
import { type BountyFunds, entriesOf, type Log, type LogSource, pointedKeys } from './log';
import type { View } from './view';

/** Reads all that the root and the trusted validators lead to, and gives a source that answers from that alone. */
export async function loadSnapshot(view: View, trusted: readonly bigint[]): Promise<LogSource> {
    const logs = new Map<string, Log>();
    const bounties = new Map<string, BountyFunds | null>();

    async function load(kind: RecordKind, keys: bigint[]): Promise<Log[]> {
        const found = (await view.map(keys, (key) => view.log(kind, key))).filter((log) => log !== null);
        found.forEach((log) => logs.set(`${kind}/${log.state.key}`, log));
        return found;
    }

    await load('root', [0n]);
    const projects = await load('project', await view.listed('project'));
    const validators = await load('validator', await view.listed('validator'));
    // Where the root has lost its pointer to a record, a live reader still finds that record by its key.
    const hasGaps = (await view.rootGaps()) > 0;
    const notLoaded = (kind: RecordKind, keys: readonly bigint[]) =>
        hasGaps ? [...new Set(keys)].filter((key) => !logs.has(`${kind}/${key}`)) : [];
    const endorsedIn = (found: Log[]) =>
        found.flatMap(({ items }) => entriesOf(items, 'endorse').map(({ change }) => change.validator));
    for (let keys = notLoaded('validator', [...trusted, ...endorsedIn(validators)]); keys.length > 0;) {
        const found = await load('validator', keys);
        validators.push(...found);
        keys = notLoaded('validator', endorsedIn(found));
    }
    // A validator's results also lead to the deployments of a project that is lost.
    const pointed = [...projects, ...validators].flatMap(({ items }) => pointedKeys(items, 'deployment'));
    const deployments = await load('deployment', [...new Set(pointed)]);
    await load(
        'project',
        notLoaded(
            'project',
            deployments.flatMap(({ state }) => state.projectKey ?? []),
        ),
    );
    await view.map(deployments, async (log) => {
        for (const { index } of await bountiesIn(view, log)) {
            const funds = await view.source.bounty(log.address, index, 'remembered');
            bounties.set(`${log.address.toRawString()}/${index}`, funds);
        }
    });
    const isAnyStaked = validators.some(({ items }) =>
        items.some((item) => item.status === 'ok' && item.author.verifierId !== null),
    );
    const admins = isAnyStaked ? await view.admins() : null;
    const now = view.source.now();

    return {
        log(kind, key, from, to) {
            const log = logs.get(`${kind}/${key}`);
            return Promise.resolve(log ? { ...log, items: log.items.slice(from, to) } : null);
        },
        bounty: (address, index) => Promise.resolve(bounties.get(`${address.toRawString()}/${index}`) ?? null),
        admins: () => Promise.resolve(admins),
        now: () => now,
        turn: () => 0,
    };
}
