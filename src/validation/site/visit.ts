import type { Address } from '@ton/core';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { RECORD_KINDS, type RecordKind } from '../../../wrappers/validation/constants';
import { validatorKey } from '../../../wrappers/validation/keys';
import type { Network } from '../../input/network';
import { HttpError } from '../../web/http';
import type { SiteRequest } from '../../web/site';
import { NAME_FORMS, parseRecordName, type RecordName } from '../operations/names';
import { checkPage, type PageOptions } from '../reader/page';
import type { History } from '../reader/reader';
import type { Deployment, Project, Validator } from '../reader/records';
import { parseMinShare } from '../verdict/trust';
import type { Catalog } from './catalog';
import type { Follower, Freshness } from './follower';
import { Standings } from './standing';
import { Websites } from './websites';

/** What a server was started with. */
export interface Site {
    network: Network;
    root: Address;
    trusted: readonly bigint[];
    minShare: number;
    follower: Follower;
    websites: Websites;
}

export interface Call extends SiteRequest {
    site: Site;
}

export interface ChosenTrust {
    keys: readonly bigint[];
    minShare: number;
    chosenBy: 'server' | 'request';
}

/** A call, with the one copy of the registry that all its answer comes from. */
export interface Visit extends Call {
    catalog: Catalog;
    freshness: Freshness;
    trust: ChosenTrust;
    standings: Standings;
}

export const MAX_TRUSTED = 16;
export const RETRY_SECONDS = 5;

const usualStandings = new WeakMap<Catalog, Standings>();

export function visitOf(call: Call): Visit {
    const { follower } = call.site;
    const current = follower.current();
    if (!current) {
        const progress = follower.failing ? 'the node is not answering' : `${follower.requests} accounts so far`;
        const message = `The registry is being read for the first time: ${progress}`;
        throw new HttpError(503, 'loading', message, { 'retry-after': String(RETRY_SECONDS) });
    }
    const { catalog } = current;
    const trust = trustOf({ ...call, catalog });
    const usual = usualStandings.get(catalog) ?? new Standings(catalog, call.site);
    usualStandings.set(catalog, usual);
    const standings =
        trust.chosenBy === 'server' ? usual : new Standings(catalog, { trusted: trust.keys, minShare: trust.minShare });
    return { ...call, ...current, trust, standings };
}

function trustOf(call: Call & Pick<Visit, 'catalog'>): ChosenTrust {
    const { site, url, catalog } = call;
    const names = url.searchParams
        .getAll('trust')
        .flatMap((list) => list.split(','))
        .filter((name) => name.trim() !== '');
    const share = url.searchParams.get('minShare');
    const minShare = share ? parseMinShare('minShare', share) : site.minShare;
    if (names.length === 0) {
        return { keys: site.trusted, minShare, chosenBy: minShare === site.minShare ? 'server' : 'request' };
    }
    if (names.length > MAX_TRUSTED) {
        throw new InvalidInputError('trust', `must name ${MAX_TRUSTED} validators at most`);
    }
    const keys = names.join() === 'none' ? [] : names.map((name) => keyNamed(call, 'trust', name, 'validator'));
    if (!keys.every((key) => catalog.validators.some((validator) => validator.key === key))) {
        throw new InvalidInputError('trust', 'names a validator that is not registered here');
    }
    return { keys: [...new Set(keys)], minShare, chosenBy: 'request' };
}

export function requestedPage({ url }: Call): Required<PageOptions> {
    const read = (name: string) => {
        const text = url.searchParams.get(name);
        return text === null ? undefined : /^\d+$/.test(text) ? Number(text) : NaN;
    };
    return checkPage({ from: read('from'), limit: read('limit') });
}

/** The key that a name stands for, as on the command line. There may be no such record. */
export function keyNamed(call: Call & Pick<Visit, 'catalog'>, field: string, text: string, kind: RecordKind): bigint {
    const name = parseRecordName(field, text, call.site.network);
    if (!name) {
        throw new InvalidInputError(field, `must be ${NAME_FORMS}`);
    }
    if ('key' in name) {
        return name.key;
    }
    const record = call.catalog.recordAt(name.address.toRawString());
    if (record && record.kind !== kind) {
        throw new InvalidInputError(field, `is the record of a ${record.kind}, not of a ${kind}`);
    }
    return record?.key ?? validatorKey({ address: name.address, verifierId: null });
}

interface Records {
    project: Project;
    deployment: Deployment;
    validator: Validator;
}

/** The record that the path's `{key}` names. */
export async function requested<Kind extends keyof Records>(visit: Visit, kind: Kind): Promise<Records[Kind]> {
    const record = await visit.catalog.reader[kind](keyNamed(visit, 'key', visit.params.key ?? '', kind));
    return found(record, kind) as Records[Kind];
}

/** The page of a log that the path's `{kind}` and `{key}` name. */
export async function requestedHistory(visit: Visit): Promise<RecordName & History> {
    const kind = RECORD_KINDS.find((known) => known === visit.params.kind);
    if (!kind) {
        throw new InvalidInputError('kind', `must be one of ${RECORD_KINDS.join(', ')}`);
    }
    const key = keyNamed(visit, 'key', visit.params.key ?? '', kind);
    return { kind, key, ...found(await visit.catalog.reader.history(kind, key, requestedPage(visit)), kind) };
}

function found<Found>(record: Found | null, kind: RecordKind): Found {
    if (record === null) {
        throw new HttpError(404, 'not_found', `The registry has no such ${kind}, or its record cannot be read`);
    }
    return record;
}
