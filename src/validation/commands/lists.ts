// What a validator or a funder looks for across the whole registry.
import type { Address } from '@ton/core';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { validatorKey } from '../../../wrappers/validation/keys';
import { chainTime } from '../../chain/node/connection';
import { walletFromEnvironment } from '../../chain/wallet/wallet';
import { Output } from '../../terminal/output';
import { plainJson } from '../model/json';
import { formatAuthor, formatClaim, formatShare } from '../model/wording';
import { parseRecordName, type Place, resolveKey } from '../operations/names';
import { isOpenTo } from '../reader/bounties';
import type { PageOptions, RootOptions, TrustOptions } from './options';
import { connectToRoot, trustOf } from './place';
import { parsePage } from './reads';
import { bountyLine, nextPageLines, recordAddress, section } from './view';

type Options = RootOptions & TrustOptions & PageOptions;

export async function validators(output: Output, options: Options): Promise<void> {
    const place = await connectToRoot(options);
    const { network } = place;
    const trust = await trustOf(output, place, options);
    const page = await place.reader.validators(parsePage(options));
    const shares = trust.trusted.length > 0 ? await place.reader.shares(trust) : null;
    const items = [];
    for (const each of page.items) {
        const staked = each.author && (await place.reader.isStaked(each.author));
        items.push({ ...each, share: shares && (shares.get(each.key) ?? 0), staked });
    }
    const lines = [
        ...items.flatMap(({ profile, address, author, staked, validations, share }) => [
            `${formatClaim(profile?.name, address, network)}, checks: ${validations.length}${share === null ? '' : `, trust: ${formatShare(share)}`}`,
            ...(author ? [`  ${formatAuthor(author, network, staked)}`] : []),
        ]),
        ...page.unreadable.map((index) => `#${index} of the root's log could not be read.`),
        ...nextPageLines(page.next),
    ];
    const none = options.start === undefined ? 'No validator is registered.' : 'There are no more validators.';
    output.result(plainJson({ ...page, items }, network), lines.length > 0 ? lines : [none]);
}

export async function bounties(output: Output, name: string | undefined, options: RootOptions): Promise<void> {
    const place = await connectToRoot(options);
    const { client, network, reader } = place;
    const { funder, validator } = await whoIs(output, place, name);
    const now = await chainTime(client, reader.registry.address);
    const found = await reader.findBounties({ funder, validator }, now);
    const funded = found.filter((bounty) => funder?.equals(bounty.funder));
    const claimable = found.filter(
        (bounty) => isOpenTo(bounty, validator, now) && bounty.placesLeft > 0 && !bounty.paid.includes(validator),
    );
    const linesOf = (list: typeof found) =>
        list.length === 0
            ? ['None.']
            : list.flatMap((bounty) => [
                  bountyLine(place, bounty, now),
                  `  on the deployment ${recordAddress(place, 'deployment', bounty.deployment)}`,
              ]);
    output.result(
        plainJson({ funded, claimable }, network),
        [...section('Could claim', linesOf(claimable)), ...section('Funded', linesOf(funded))].slice(1),
    );
}

/** A wallet need not have registered, and a validator that is named in another way has its wallet on record. */
async function whoIs(output: Output, place: Place, name?: string): Promise<{ funder?: Address; validator: bigint }> {
    if (name === undefined) {
        const wallet = await walletFromEnvironment(place.network);
        if (!wallet) {
            throw new InvalidInputError('wallet', 'is needed: give a wallet or a validator, or set WALLET_MNEMONIC');
        }
        output.note(...wallet.warnings);
        return { funder: wallet.address, validator: validatorKey({ address: wallet.address, verifierId: null }) };
    }
    const validator = await resolveKey(place, 'wallet', name, 'validator');
    const given = parseRecordName('wallet', name, place.network);
    const funder =
        (await place.reader.validator(validator))?.author?.address ??
        (given && 'address' in given ? given.address : undefined);
    return { funder, validator };
}
