// Profiles as labelled rows, for a record's own page and for its history.
import type {
    DeploymentProfile,
    ProjectProfile,
    ProofVerifierProfile,
    ValidatorProfile,
} from '../../../../wrappers/validation/types';
import { toHex } from '../../../input/bytes';
import { type Content, html } from '../../../web/html';
import { claim, code, moment, outsideLink } from '../../../web/parts';

export function proofVerifierFacts(profile: ProofVerifierProfile | null): Record<string, Content> {
    return {
        'Proof system': profile && claim(profile.proofSystem, 'Not given'),
        'Trusted setup': profile && (profile.needsTrustedSetup ? 'Needed' : 'Not needed'),
    };
}

export function projectFacts(profile: ProjectProfile | null): Record<string, Content> {
    return {
        Team: profile?.team && claim(profile.team),
        Website: profile?.website && outsideLink(profile.website),
        Repository: profile?.repository && outsideLink(profile.repository),
    };
}

export function deploymentFacts(profile: DeploymentProfile): Record<string, Content> {
    return {
        'Code hash': code(toHex(profile.codeHash)),
        Deployed: profile.deployedAt > 0 && moment(profile.deployedAt),
        Commit: code(profile.commit),
        Explorer: profile.explorer && outsideLink(profile.explorer),
    };
}

export function validatorFacts(profile: ValidatorProfile | null): Record<string, Content> {
    return { Links: !!profile?.links.length && profile.links.map((url) => html`<div>${outsideLink(url)}</div>`) };
}
