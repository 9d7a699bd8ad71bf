import { InvalidInputError } from '../../../wrappers/common/errors';
import { ValidationLimit as Limit } from '../../../wrappers/validation/constants';
import { performAndPrint } from '../../chain/write/paying-command';
import { parsePositiveTon } from '../../input/amount';
import { parseSeconds } from '../../input/duration';
import { parseList } from '../../input/json';
import { parseCount } from '../../input/texts';
import { parseTime } from '../../input/time';
import { deployCommand } from '../../registry/commands/deploy-receiver';
import type { Output } from '../../terminal/output';
import { closeBounty, type Deadline, fundBounty } from '../operations/bounties';
import { DEFAULT_ROOT_RESERVE, deployRoot, topUpAccount } from '../operations/funding';
import { resolveAnyRecord, resolveKey, resolveRecord } from '../operations/names';
import type { RootWriteOptions as Options } from './options';
import { connectToRoot } from './place';
import { writeAsWallet } from './writing';

export const deploy = deployCommand(deployRoot, { reserve: DEFAULT_ROOT_RESERVE, label: 'Root', field: 'root' });

export async function fund(
    output: Output,
    name: string,
    options: Options & { reward: string; deadline: string; eligible: string[]; places?: string },
): Promise<void> {
    parseList('--eligible', options.eligible, Limit.eligible);
    const reward = parsePositiveTon('--reward', options.reward);
    const places = options.places === undefined ? options.eligible.length : parseCount('--places', options.places);
    const deadline = parseDeadline(options.deadline);
    const place = await connectToRoot(options);
    const deployment = await resolveRecord(place, 'deployment', name, 'deployment');
    const eligible = await Promise.all(
        options.eligible.map((each) => resolveKey(place, `--eligible ${each}`, each, 'validator')),
    );
    await writeAsWallet(output, place, options, fundBounty(deployment, { reward, places, eligible }, deadline));
}

export async function close(output: Output, name: string, bounty: string, options: Options): Promise<void> {
    const number = parseCount('bounty', bounty);
    const place = await connectToRoot(options);
    const deployment = await resolveRecord(place, 'deployment', name, 'deployment');
    await performAndPrint(output, place, options, closeBounty(place.reader.registry.address, deployment, number));
}

export async function topUp(
    output: Output,
    amount: string,
    name: string | undefined,
    options: Options & { entry?: string; bounty?: string },
): Promise<void> {
    const value = parsePositiveTon('amount', amount);
    const { entry, bounty } = options;
    if (entry !== undefined && bounty !== undefined) {
        throw new InvalidInputError('--entry', 'cannot go with --bounty; top up one at a time');
    }
    const place = await connectToRoot(options);
    const { registry } = place.reader;
    const { kind, key } = await resolveAnyRecord(place, 'record', name ?? 'root');
    let { address } = registry.record(kind, key);
    if (entry !== undefined) {
        address = registry.entry(address, parseCount('--entry', entry)).address;
    } else if (bounty !== undefined) {
        address = registry.bounty(address, parseCount('--bounty', bounty)).address;
    }
    await performAndPrint(output, place, options, topUpAccount(address, value));
}

function parseDeadline(text: string): Deadline {
    // A bare number could be days, seconds or a Unix time, and an escrow is locked for as long as it says.
    if (/^\s*\d+\s*$/.test(text)) {
        throw new InvalidInputError('--deadline', 'needs a unit, as in 30d, or must be a date such as 2027-03-05');
    }
    return /^\s*\d+ ?[a-z]+\s*$/i.test(text)
        ? { after: parseSeconds('--deadline', text, Limit.bountySeconds) }
        : { at: parseTime('--deadline', text) };
}
