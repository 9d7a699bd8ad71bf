// What `publish` refuses to write for good. What is on the chain already passes, so that its owner can still update.
import type { DeploymentProfile } from '../../../wrappers/validation/types';
import { checkVisible } from '../../input/texts';
import type { ProjectFile } from '../model/project-file';
import { checkNewListing } from '../model/typos';
import type { Project } from '../reader/records';

export function checkNewTexts(
    file: ProjectFile,
    project: Project | null,
    isNew: (listing: DeploymentProfile) => boolean,
    now: number,
): void {
    const checkChanged = (field: string, text: string, stored?: string) => text === stored || checkVisible(field, text);
    checkChanged('title', file.profile.title, project?.profile?.title);
    file.proofVerifiers.forEach(({ profile, deployments }, index) => {
        const field = `proofVerifiers[${index}]`;
        const stored = project?.proofVerifiers.find((each) => each?.name === profile.name);
        checkChanged(`${field}.name`, profile.name, stored?.name);
        checkChanged(`${field}.proofSystem`, profile.proofSystem, stored?.proofSystem);
        deployments.forEach(
            (listing, place) => isNew(listing) && checkNewListing(`${field}.deployments[${place}]`, listing, now),
        );
    });
}
