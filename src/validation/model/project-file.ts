import { sha256_sync } from '@ton/crypto';
import { bytesToBigInt } from '../../../wrappers/common/cells';
import { checkBoolean } from '../../../wrappers/common/checks';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { ValidationLimit as Limit } from '../../../wrappers/validation/constants';
import type {
    Artifact,
    DeploymentProfile,
    ProjectProfile,
    ProofVerifierProfile,
} from '../../../wrappers/validation/types';
import { parseAddress } from '../../input/address';
import { parseBytes } from '../../input/bytes';
import { requireKind } from '../../input/file-kinds';
import { checkVersion, parseFields, parseJson, parseList } from '../../input/json';
import { parseLine, parseLink, parseProse, parseStoredLine } from '../../input/texts';
import { parseTime } from '../../input/time';
import { comparableAddress } from './foreign-address';
import { parseInstructions } from './instructions';
import { recipeArtifacts } from './recipe';

export interface ProjectFile {
    /** The SHA-256 of the file's `id` in lower case. With the creator's wallet, it gives the project's key. */
    id: bigint;
    profile: ProjectProfile;
    proofVerifiers: { profile: ProofVerifierProfile; deployments: DeploymentProfile[] }[];
}

const VERSION = 1;
/** Of proof verifiers, and of the deployments of each. Every one is a payment of its own. */
const MAX_ITEMS = 100;
const CAIP_2 = /^[-a-z0-9]{3,8}:[-_a-zA-Z0-9]{1,32}$/;

/** Reads the JSON file that describes a project, and refuses whatever the registry would, and more. */
export function parseProjectFile(input: string | Uint8Array): ProjectFile {
    const json = parseJson('project', input);
    requireKind('project', json);
    checkVersion({ version: VERSION, ...(json as object) }, VERSION);
    const names = ['id', 'title', 'description', 'team', 'repository', 'website', 'proofVerifiers', 'version'] as const;
    const file = parseFields('project', json, names);
    return {
        id: parseId(file.id),
        profile: {
            title: parseStoredLine('title', file.title, 1, Limit.name),
            description: parseProse('description', file.description, 0, Limit.description),
            team: parseProse('team', file.team, 0, Limit.team),
            repository: parseLink('repository', file.repository, 0, Limit.url),
            website: parseLink('website', file.website, 0, Limit.url),
        },
        proofVerifiers: parseDistinct('proofVerifiers', file.proofVerifiers, MAX_ITEMS, parseProofVerifier, {
            name: ({ profile }) => profile.name,
        }),
    };
}

export function parseChain(field: string, value: unknown): string {
    const chain = typeof value === 'string' ? value.trim() : '';
    if (!CAIP_2.test(chain)) {
        throw new InvalidInputError(
            field,
            'must be a CAIP-2 id, such as "eip155:1" for Ethereum or "tvm:-239" for TON',
        );
    }
    return chain;
}

/** Another spelling would be another project, paid for and there for good, so an id has few. */
function parseId(value: unknown): bigint {
    const id = parseLine('id', value, 1, Limit.name).normalize('NFKC').toLowerCase();
    if (!/^[a-z0-9]+(-[a-z0-9]+)*$/.test(id)) {
        throw new InvalidInputError(
            'id',
            'must be letters from a to z and digits, joined by dashes, such as "my-mixer"',
        );
    }
    return bytesToBigInt(sha256_sync(id));
}

function parseProofVerifier(field: string, value: unknown): ProjectFile['proofVerifiers'][number] {
    const fields = parseFields(field, value, ['name', 'proofSystem', 'needsTrustedSetup', 'deployments']);
    return {
        profile: {
            name: parseStoredLine(`${field}.name`, fields.name, 1, Limit.name),
            proofSystem: parseStoredLine(`${field}.proofSystem`, fields.proofSystem, 1, Limit.proofSystem),
            needsTrustedSetup: checkBoolean(`${field}.needsTrustedSetup`, fields.needsTrustedSetup),
        },
        deployments: parseDistinct(`${field}.deployments`, fields.deployments, MAX_ITEMS, parseDeployment, {
            'chain and address': ({ chain, address }) => `${chain.toLowerCase()} ${comparableAddress(address)}`,
        }),
    };
}

function parseDeployment(field: string, value: unknown): DeploymentProfile {
    const names = [
        'chain',
        'address',
        'codeHash',
        'deployedAt',
        'commit',
        'explorer',
        'artifacts',
        'instructions',
    ] as const;
    const fields = parseFields(field, value, names);
    const chain = parseChain(`${field}.chain`, fields.chain);
    const artifacts = parseDistinct(`${field}.artifacts`, fields.artifacts, Limit.artifacts, parseArtifact, {
        name: ({ name }) => name,
    });
    return {
        chain,
        address: parseAddressOn(chain, `${field}.address`, fields.address),
        codeHash: parseBytes(`${field}.codeHash`, fields.codeHash, 32),
        deployedAt: parseTime(`${field}.deployedAt`, fields.deployedAt),
        commit: parseStoredLine(`${field}.commit`, fields.commit, 0, Limit.commit),
        explorer: parseLink(`${field}.explorer`, fields.explorer, 0, Limit.url),
        // Another order would make another deployment, with no results.
        artifacts: artifacts.sort((a, b) => (a.name < b.name ? -1 : 1)),
        instructions: instructionsText(field, fields.instructions, artifacts),
    };
}

/** Only the forms of EVM and TON addresses are known here. */
function parseAddressOn(chain: string, field: string, value: unknown): string {
    const address = parseLine(field, value, 1, Limit.address);
    if (chain.startsWith('eip155:') && !/^0x[0-9a-f]{40}$/i.test(address)) {
        throw new InvalidInputError(field, `must be 0x and 40 hex digits on ${chain}`);
    }
    if (/^(tvm|ton):/.test(chain)) {
        parseAddress(field, address, 'testnet');
    }
    return address;
}

function parseArtifact(field: string, value: unknown): Artifact {
    const { name, url, sha256 } = parseFields(field, value, ['name', 'url', 'sha256']);
    return {
        name: parseStoredLine(`${field}.name`, name, 1, Limit.name),
        url: parseLink(`${field}.url`, url, 1, Limit.url),
        sha256: parseBytes(`${field}.sha256`, sha256, 32),
    };
}

/** The same text for the same instructions, whatever the order and the spacing of their fields. */
function instructionsText(deployment: string, value: unknown, artifacts: Artifact[]): string {
    let instructions;
    try {
        instructions = parseInstructions(value);
    } catch (error) {
        throw error instanceof InvalidInputError
            ? new InvalidInputError(`${deployment}.${error.field}`, error.problem)
            : error;
    }
    const needed = instructions.recipe ? recipeArtifacts(instructions.recipe) : [];
    const missing = needed.find((name) => !artifacts.some((artifact) => artifact.name === name));
    if (missing !== undefined) {
        throw new InvalidInputError(`${deployment}.artifacts`, `must list "${missing}", which the recipe needs`);
    }
    return JSON.stringify(instructions);
}

/** A list that may be left out. No two of its items may agree in any of `identities`. */
function parseDistinct<Item>(
    field: string,
    value: unknown,
    maxLength: number,
    parse: (field: string, value: unknown) => Item,
    identities: Record<string, (item: Item) => string>,
): Item[] {
    const items = parseList(field, value ?? [], maxLength).map((item, index) => parse(`${field}[${index}]`, item));
    for (const [what, identityOf] of Object.entries(identities)) {
        const repeat = items.map(identityOf).findIndex((identity, index, all) => all.indexOf(identity) < index);
        if (repeat >= 0) {
            throw new InvalidInputError(`${field}[${repeat}]`, `has the same ${what} as an earlier one; keep one`);
        }
    }
    return items;
}
