import { bytesToBigInt } from '../../../../wrappers/common/cells';
import { InvalidInputError } from '../../../../wrappers/common/errors';
import { decodeBytes } from '../../../input/bytes';
import { type Html, html } from '../../../web/html';
import { cards, code } from '../../../web/parts';
import { count } from '../../../web/words';
import { comparableAddress } from '../../model/foreign-address';
import type { Project, Validator } from '../../reader/records';
import type { Catalog } from '../catalog';
import type { JudgedListing } from '../standing';
import type { Visit } from '../visit';
import { listingScreen } from './deployment';
import { type Screen, searchForm } from './layout';
import { pagedCards, validatorCard } from './parts';
import { projectCard } from './project';
import { banner, deploymentCard } from './verdict';

const MAX_QUERY = 500;
const RECENT = 5;

export async function homePage(visit: Visit): Promise<Screen> {
    const { deployments, projects, validators } = visit.catalog;
    const recent = deployments.slice(-RECENT).reverse();
    const body = html`<section class="welcome">
            <h1>Has anyone checked this contract?</h1>
            <p class="lead">
                An app that uses zero-knowledge proofs relies on one contract, its <em>proof verifier</em>, to turn away
                false proofs. See who has checked that contract, and what they found.
            </p>
            ${searchForm(visit)}
            <p class="quiet">
                ${count(deployments.length, 'listing')} · ${count(projects.length, 'project')} ·
                ${count(validators.length, 'validator')}
            </p>
        </section>
        <h2>Recently listed</h2>
        ${cards(await Promise.all(recent.map((each) => deploymentCard(visit, each))), 'Nothing is listed yet.')}`;
    return { title: 'Search', body, hasSearch: true };
}

export async function searchPage(visit: Visit): Promise<Screen> {
    // Copying from a page or a chat often brings invisible characters along.
    const text = (visit.url.searchParams.get('q') ?? '').replace(/\p{Cf}/gu, '').trim();
    if (text.length > MAX_QUERY) {
        throw new InvalidInputError('The search', `must be ${MAX_QUERY} characters at most`);
    }
    if (text === '') {
        return homePage(visit);
    }
    const { catalog, standings } = visit;
    const spellings = spellingsIn(text);
    const hash = decodeBytes(text);
    const isNamed = isNamedBy(catalog, text);
    const contracts = await standings.leading([
        ...spellings.flatMap((address) => catalog.listingsAt({ address })),
        ...(hash?.length === 32 ? catalog.listingsOfCode(hash) : []),
        ...catalog.deployments.filter(isNamed),
    ]);
    const records = recordsMatching(catalog, text);
    const [only] = contracts;
    if (only && contracts.length === 1 && records.length === 0) {
        return listingScreen(visit, only.deployment);
    }
    return only || records.length > 0 ? matchesScreen(visit, contracts, records) : notListedScreen(text);
}

/** The text itself, and the address at the end of an explorer's link or of a CAIP-10 account id. */
function spellingsIn(text: string): string[] {
    const path = /^https?:\/\//i.test(text) && text.replace(/\/?([?#].*)?$/, '');
    const last = path ? path.slice(path.lastIndexOf('/') + 1) : /^[a-z][\w-]*:[\w-]+:(.+)/i.exec(text)?.[1];
    return last ? [text, last.replace(/%3A/gi, ':')] : [text];
}

/** A test for the record whose key, or own address on TON, is `text`. */
function isNamedBy(catalog: Catalog, text: string): (record: { key: bigint }) => boolean {
    const bytes = decodeBytes(text);
    const key = bytes?.length === 32 ? bytesToBigInt(bytes) : catalog.recordAt(text)?.key;
    return (record) => record.key === key;
}

function recordsMatching(catalog: Catalog, text: string): (Project | Validator)[] {
    const { projects, validators } = catalog;
    const isNamed = isNamedBy(catalog, text);
    const [words, address] = [text.toLowerCase(), comparableAddress(text)];
    const matches = (record: Project | Validator, name = '', wallet = record.address) =>
        isNamed(record) || name.toLowerCase().includes(words) || wallet.toRawString() === address;
    return [
        ...projects.filter((each) => matches(each, each.profile?.title, each.owner)),
        ...validators.filter((each) => matches(each, each.profile?.name, each.author?.address)),
    ];
}

async function matchesScreen(
    visit: Visit,
    contracts: JudgedListing[],
    records: (Project | Validator)[],
): Promise<Screen> {
    const card = (match: JudgedListing | Project | Validator): Html | Promise<Html> => {
        if ('verdict' in match) {
            return deploymentCard(visit, match.deployment);
        }
        return 'owner' in match ? projectCard(visit, match) : validatorCard(visit, match);
    };
    const matches = [...contracts, ...records];
    const body = html`<h1>${count(matches.length, 'match', 'matches')}</h1>
        <p>
            ${
                contracts.length > 0
                    ? 'Each contract has a verdict of its own, and any with a failure come first. Look for the address and the chain that you use.'
                    : 'No contract is listed under that. These projects and validators match it. Anyone can take any name, so go by the address.'
            }
        </p>
        ${await pagedCards(visit, matches, card, '')}`;
    return { title: 'Matches', body };
}

function notListedScreen(text: string): Screen {
    const words = html`<p class="lead">Nothing in this registry matches ${code(text)}</p>
        <p>That says nothing for or against it. No project has listed it, so nobody could log a check here.</p>`;
    const body = html`${banner('not listed', words)}
        <h2>What to try</h2>
        <ul>
            <li>Paste the whole address, or the whole code hash.</li>
            <li>Look up the proof verifier itself. Its address is often not that of the app’s main contract.</li>
            <li>Search for the project’s name, or ask the project to list its proof verifier.</li>
        </ul>`;
    return { title: 'Not listed', body };
}
