// Gathers what `judge` needs, for one choice of trust. With trusted validators, only their records lead to other
// listings, so nothing that a stranger writes costs a request.
import { codeNamesOf, placeOf } from '../model/foreign-address';
import { readInstructions } from '../model/instructions';
import { judge, type ListingFacts, type Standing } from '../verdict/judge';
import { type Endorser, Trust } from '../verdict/trust';
import { entriesOf, gapsOf } from './log';
import { keepForTrust, Memo } from './memo';
import { deploymentOf, resultsOf } from './records';
import type { View } from './view';

/** Keys of deployments, and how many of the records that should list more are lost or have gaps. */
interface Leads {
    keys: bigint[];
    lost: number;
}

/** The place of a listing whose description is lost. */
const UNKNOWN = '';

const inquiries = new WeakMap<View, Map<string, Inquiry>>();

export function inquiryOf(view: View, trusted: readonly bigint[], minShare: number): Inquiry {
    const kept = inquiries.get(view) ?? new Map<string, Inquiry>();
    inquiries.set(view, kept);
    const id = `${minShare}/${trusted.join()}`;
    return kept.get(id) ?? keepForTrust(kept, id, new Inquiry(view, trusted, minShare));
}

export class Inquiry {
    private readonly memo = new Memo();

    constructor(
        private readonly view: View,
        private readonly trusted: readonly bigint[],
        private readonly minShare: number,
    ) {}

    /** `null` if there is no such deployment. */
    standing(key: bigint): Promise<Standing | null> {
        return this.memo.once(`standing/${key}`, async () => {
            const listing = await factsOf(this.view, key);
            if (!listing) {
                return null;
            }
            const [{ trust, lost: endorsers }, registry] = [await this.web(), await this.listingsByPlace()];
            const project = await this.fromProjects([listing.project]);
            const places = [UNKNOWN, listing.contract?.place ?? UNKNOWN];
            const indexes = [registry.byPlace, await this.byPlace(project.keys)];
            const keys = new Set(indexes.flatMap((index) => places.flatMap((place) => index.get(place) ?? [])));
            keys.delete(key);
            const others = await this.view.map([...keys], (other) => factsOf(this.view, other));
            const records = Math.max(registry.lost, project.lost) + others.filter((other) => !other).length;
            return judge({
                listing: trust && listing.gaps > 0 ? await this.withoutRetracted(listing, trust) : listing,
                others: others.filter((other) => other !== null),
                trust,
                lost: { records, endorsers },
            });
        });
    }

    /** It reads only the validators that count or ever have. `lost` is how many of their records cannot be read in full. */
    web(): Promise<{ trust: Trust | null; lost: number }> {
        return this.memo.always('web', async () => {
            const endorsers = new Map<bigint, Endorser>();
            let [trust, lost] = [null as Trust | null, 0];
            for (let unread = [...new Set(this.trusted)]; unread.length > 0;) {
                await this.view.map(unread, async (key) => {
                    const { endorser, isWhole } = await this.endorserOf(key);
                    endorsers.set(key, endorser);
                    lost += Number(!isWhole);
                });
                trust = new Trust(this.trusted, this.minShare, endorsers);
                unread = [...trust.countsUntil.keys()].filter((key) => !endorsers.has(key));
            }
            return { trust, lost };
        });
    }

    /** A validator's own log shows that it has a later result, even if the entry that held that one is lost. */
    private async withoutRetracted(listing: ListingFacts, trust: Trust): Promise<ListingFacts> {
        const successes = listing.results.filter(
            ({ success, validator }) => success && trust.countsUntil.has(validator),
        );
        const authors = await this.view.map(successes, ({ validator }) => this.view.validator(validator));
        const retracted = successes.filter(({ index }, place) =>
            authors[place]?.validations.some((latest) => latest.deployment === listing.key && latest.index > index),
        );
        return { ...listing, results: listing.results.filter((result) => !retracted.includes(result)) };
    }

    private async endorserOf(key: bigint): Promise<{ endorser: Endorser; isWhole: boolean }> {
        const log = await this.view.log('validator', key);
        const items = log?.items ?? [];
        const changes = entriesOf(items, 'endorse')
            .filter(({ change }) => change.validator !== key)
            .map(({ change: { validator, endorsed }, time }) => ({ validator, endorsed, time }));
        const address = items.find((item) => item.status === 'ok')?.author.address ?? null;
        // One that has never registered has nothing to lose.
        const mayHaveRegistered = async () =>
            (await this.view.listed('validator')).includes(key) || (await this.view.rootGaps()) > 0;
        const isWhole = log ? gapsOf(items).length === 0 : !(await mayHaveRegistered());
        return { endorser: { address, changes }, isWhole };
    }

    /** Every listing that may have a failure that counts. A result is reached both by its author and by its project. */
    private listingsByPlace(): Promise<{ byPlace: Map<string, bigint[]>; lost: number }> {
        return this.memo.always('listings', async () => {
            const { trust, lost: lostEndorsers } = await this.web();
            const everyProject = async () => this.fromProjects(await this.view.listed('project'));
            if (trust) {
                const keys = await this.view.checkedBy([...trust.countsUntil.keys()]);
                return {
                    byPlace: await this.byPlace([...keys, ...(lostEndorsers > 0 ? (await everyProject()).keys : [])]),
                    lost: 0,
                };
            }
            const leads = await everyProject();
            const lost = leads.lost + (await this.view.rootGaps());
            const more = lost > 0 ? await this.view.checkedBy(await this.view.listed('validator')) : [];
            return { byPlace: await this.byPlace([...leads.keys, ...more]), lost };
        });
    }

    private async fromProjects(keys: bigint[]): Promise<Leads> {
        const projects = await this.view.map(keys, (key) => this.view.project(key));
        return {
            keys: projects.flatMap((project) => project?.deployments ?? []),
            lost: projects.filter((project) => !project || project.gaps.length > 0).length,
        };
    }

    private async byPlace(keys: bigint[]): Promise<Map<string, bigint[]>> {
        const byPlace = new Map<string, bigint[]>();
        const distinct = [...new Set(keys)];
        const places = await this.view.map(distinct, (key) =>
            this.view.derived(`place/${key}`, () => placeOfListing(this.view, key)),
        );
        distinct.forEach((key, index) => {
            const place = places[index] ?? UNKNOWN;
            byPlace
                .set(place, byPlace.get(place) ?? [])
                .get(place)
                ?.push(key);
        });
        return byPlace;
    }
}

async function placeOfListing(view: View, key: bigint): Promise<string | null> {
    const deployment = await view.deployment(key);
    return deployment && placeOf(deployment.profile);
}

export function factsOf(view: View, key: bigint): Promise<ListingFacts | null> {
    return view.derived(`facts/${key}`, async () => {
        const log = await view.log('deployment', key);
        const project = log?.state.projectKey;
        if (!log || project === undefined) {
            return null;
        }
        const profile = deploymentOf(log)?.profile;
        // The deployment was added by an owner, which is known even if the project's log is not.
        const lister = entriesOf(log.items, 'addDeployment').map(({ author }) => author.address);
        const owners = [...lister, ...((await view.project(project))?.owners ?? [])];
        return {
            key,
            project,
            contract: profile ? { place: placeOf(profile), code: codeNamesOf(profile) } : null,
            recipe: (profile && readInstructions(profile.instructions)?.recipe) ?? null,
            owners,
            results: resultsOf(log, owners),
            gaps: gapsOf(log.items).length,
        };
    });
}
