import type { Address } from '@ton/core';
import { RefusalError } from '../../../wrappers/common/errors';
import { ValidationExitCode } from '../../../wrappers/validation/constants';
import type { Change } from '../../../wrappers/validation/types';
import { formatWalletAddress } from '../../input/address';
import type { Project } from '../reader/records';
import type { Intent, Plan, PlanContext } from './intent';
import { required } from './names';

/** An offer to the owner itself withdraws the last one. */
export function offerOwnership(key: bigint, heir: Address): Intent {
    return {
        id: ['offerOwnership', key, heir.toRawString()],
        async plan(context) {
            const project = required(await context.reader.project(key), 'project');
            if (!heir.equals(project.heir ?? project.owner)) {
                return asOwner(context, project, { kind: 'offerOwnership', heir });
            }
            const state = project.heir ? 'already offered to' : 'on offer to nobody, and owned by';
            return { unchanged: `The project is ${state} ${formatWalletAddress(heir, context.network)}.` };
        },
    };
}

export function acceptOwnership(key: bigint): Intent {
    return {
        id: ['acceptOwnership', key],
        async plan({ reader, author, network }) {
            const { owner, heir } = required(await reader.project(key), 'project');
            if (owner.equals(author.address)) {
                return { unchanged: 'This wallet already owns the project.' };
            }
            if (!heir?.equals(author.address)) {
                const offeredTo = heir ? formatWalletAddress(heir, network) : 'nobody';
                const reason = `The project is offered to ${offeredTo}. Its owner must run \`validation offer\` for this wallet`;
                throw new RefusalError(ValidationExitCode.notAllowed, reason);
            }
            return { record: reader.registry.record('project', key), change: { kind: 'acceptOwnership' } };
        },
    };
}

/** The plan for a change that only a project's owner may make. */
export function asOwner({ reader, author, network }: PlanContext, { key, owner }: Project, change: Change): Plan {
    if (!owner.equals(author.address)) {
        const reason = `Only the project's owner can change it, and that is ${formatWalletAddress(owner, network)}`;
        throw new RefusalError(ValidationExitCode.notAllowed, reason);
    }
    return { record: reader.registry.record('project', key), change };
}
