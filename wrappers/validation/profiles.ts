import { beginCell, type Builder, type Cell, type Slice } from '@ton/core';
import { checkBoolean, checkBytes, checkCoins, checkObject, checkUint } from '../common/checks';
import { InvalidInputError } from '../common/errors';
import { ValidationLimit as Limit } from './constants';
import { buildList, buildText, buildTexts, checkList, parseList, parseTexts } from './texts';
import type {
    Artifact,
    BountyTerms,
    DeploymentProfile,
    ProjectProfile,
    ProofVerifierProfile,
    ValidatorProfile,
} from './types';

// The parts of changes. Their schemas are in tlb/validation-registry.tlb.

type Store = (builder: Builder) => void;

const PROJECT_TEXTS = [
    ['title', 1, Limit.name],
    ['description', 0, Limit.description],
    ['team', 0, Limit.team],
    ['repository', 0, Limit.url],
    ['website', 0, Limit.url],
] as const;

export function storeProject(profile: ProjectProfile): Store {
    checkObject('profile', profile);
    return (builder) => builder.storeRef(buildTexts(PROJECT_TEXTS, profile));
}

export function loadProject(slice: Slice): ProjectProfile {
    return parseTexts(PROJECT_TEXTS, slice.loadRef())[0];
}

const PROOF_VERIFIER_TEXTS = [
    ['name', 1, Limit.name],
    ['proofSystem', 1, Limit.proofSystem],
] as const;

export function storeProofVerifier(profile: ProofVerifierProfile): Store {
    checkObject('profile', profile);
    return (builder) =>
        builder
            .storeBit(checkBoolean('needsTrustedSetup', profile.needsTrustedSetup))
            .storeRef(buildTexts(PROOF_VERIFIER_TEXTS, profile));
}

export function loadProofVerifier(slice: Slice): ProofVerifierProfile {
    return { needsTrustedSetup: slice.loadBit(), ...parseTexts(PROOF_VERIFIER_TEXTS, slice.loadRef())[0] };
}

const DEPLOYMENT_TEXTS = [
    ['chain', 1, Limit.chain],
    ['address', 1, Limit.address],
    ['commit', 0, Limit.commit],
    ['explorer', 0, Limit.url],
    ['instructions', 1, Limit.instructions],
] as const;

const ARTIFACT_TEXTS = [
    ['name', 1, Limit.name],
    ['url', 1, Limit.url],
] as const;

export function storeDeployment(profile: DeploymentProfile): Store {
    checkObject('profile', profile);
    return (builder) =>
        builder
            .storeBuffer(checkBytes('codeHash', profile.codeHash, 32))
            .storeUint(checkUint('deployedAt', profile.deployedAt, 32), 32)
            .storeRef(buildTexts(DEPLOYMENT_TEXTS, profile))
            .storeMaybeRef(buildList(checkList('artifacts', profile.artifacts, 0, Limit.artifacts), beginArtifact));
}

export function loadDeployment(slice: Slice): DeploymentProfile {
    return {
        codeHash: slice.loadBuffer(32),
        deployedAt: slice.loadUint(32),
        ...parseTexts(DEPLOYMENT_TEXTS, slice.loadRef())[0],
        artifacts: parseList(slice.loadMaybeRef(), Limit.artifacts, (node) => ({
            sha256: node.loadBuffer(32),
            ...parseTexts(ARTIFACT_TEXTS, node.loadRef())[0],
        })),
    };
}

function beginArtifact(artifact: Artifact, index: number): Builder {
    checkObject(`artifacts[${index}]`, artifact);
    return beginCell()
        .storeBuffer(checkBytes(`artifacts[${index}].sha256`, artifact.sha256, 32))
        .storeRef(buildTexts(ARTIFACT_TEXTS, artifact));
}

const VALIDATOR_TEXTS = [
    ['name', 1, Limit.name],
    ['about', 0, Limit.about],
] as const;

export function storeValidator(profile: ValidatorProfile): Store {
    checkObject('profile', profile);
    const links = checkList('links', profile.links, 0, Limit.links).map((link, index) =>
        buildText([`links[${index}]`, 1, Limit.url], link),
    );
    return (builder) => builder.storeRef(buildTexts(VALIDATOR_TEXTS, profile, links));
}

export function loadValidator(slice: Slice): ValidatorProfile {
    const [fields, links] = parseTexts(VALIDATOR_TEXTS, slice.loadRef(), Limit.links);
    return { ...fields, links };
}

export function storeTerms(terms: BountyTerms): Store {
    checkObject('terms', terms);
    const { reward, places, deadline } = terms;
    const keys = checkList('eligible', terms.eligible, 1, Limit.eligible).map((key) => checkUint('eligible', key, 256));
    if (new Set(keys).size < keys.length) {
        throw new InvalidInputError('eligible', 'lists a validator twice');
    }
    if (!Number.isInteger(places) || places < 1 || places > keys.length) {
        throw new InvalidInputError('places', `must be a whole number from 1 to the ${keys.length} who are eligible`);
    }
    return (builder) =>
        builder
            .storeCoins(checkCoins('reward', reward))
            .storeUint(places, 8)
            .storeUint(checkUint('deadline', deadline, 32), 32)
            .storeRef(buildList(keys, (key) => beginCell().storeUint(key, 256)) as Cell);
}

export function loadTerms(slice: Slice): BountyTerms {
    return {
        reward: slice.loadCoins(),
        places: slice.loadUint(8),
        deadline: slice.loadUint(32),
        eligible: parseList(slice.loadRef(), Limit.eligible, (node) => node.loadUintBig(256)),
    };
}
