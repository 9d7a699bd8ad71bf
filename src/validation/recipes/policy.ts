import type { Address, Cell } from '@ton/core';
import { checkAddress, checkUint } from '../../../wrappers/common/checks';
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import type { ChainClient } from '../../../wrappers/common/prices';
import { verifierId } from '../../../wrappers/registry/settings';
import { buildChange, parseChange } from '../../../wrappers/validation/change';
import { validatorKey } from '../../../wrappers/validation/keys';
import type { Change } from '../../../wrappers/validation/types';
import { checkCount } from '../../compilers/limits';
import { formatKey } from '../../input/bytes';
import { checkMilliseconds } from '../../input/duration';
import type { Policy, PolicyDecision } from '../../registry/cosigner/decision';
import { earlierWording } from '../model/comments';
import { findingAtStake } from '../reader/findings';
import { ValidationReader } from '../reader/reader';
import { checkDeployment, checkedOptions, type CheckResult } from './check';
import { CheckQueue, type QueuedCheck } from './check-queue';
import type { CheckOptions } from './options';

export interface ValidationPolicyOptions extends Omit<CheckOptions, 'onStep'> {
    /** For the network of the validation registry. */
    client: ChainClient;
    /** The root of the validation registry. */
    root: Address;
    /** The staked verifier's name or id. With its admin, it names the validator record. */
    verifier: string | bigint;
    admin: Address;
    /** The keys of deployments on which a recipe's result may replace this validator's own finding. */
    mayReplace?: bigint[];
    /** How many checks run at once. 1 if left out. */
    maxRunning?: number;
    /** How many more may wait for their turn. 16 if left out. */
    maxWaiting?: number;
    /** How long a success or a failure is kept. An hour if left out. */
    keepMs?: number;
    /** How long after a check could not run it may be tried again. A minute if left out. */
    retryMs?: number;
    /** Takes one line of JSON for each finished check. Standard error if left out. */
    log?: (line: string) => void;
}

export interface ValidationPolicy extends Policy {
    /** Checks a deployment ahead of any request. Rejects if there is no such deployment, or the queue is full. */
    start(deployment: bigint): Promise<CheckResult>;
}

type Validation = Change & { kind: 'validate' };

/**
 * A co-signer's policy that signs a validation only when its own run of the recipe gave the same result and comment.
 * It never waits for a check: until that is done, it refuses with "Still checking".
 *
 * @example
 * export default validationPolicy({ client, root, verifier: 'acme', admin, chains: { 'eip155:1': rpcUrl } });
 */
export function validationPolicy(options: ValidationPolicyOptions): ValidationPolicy {
    const checkOptions = checkedOptions(options);
    const { maxRunning = 1, maxWaiting = 16, keepMs = 3_600_000, retryMs = 60_000 } = options;
    const mayReplace = (options.mayReplace ?? []).map((key) => checkUint('mayReplace', key, 256));
    const { client, log = (line: string) => void process.stderr.write(`${line}\n`) } = options;
    const root = checkAddress('root', options.root);
    const author = { address: checkAddress('admin', options.admin), verifierId: verifierId(options.verifier) };
    const queue = new CheckQueue({
        maxRunning: checkCount('maxRunning', maxRunning),
        maxWaiting: Number(checkUint('maxWaiting', maxWaiting, 8)),
        keepMs: checkMilliseconds('keepMs', keepMs),
        retryMs: checkMilliseconds('retryMs', retryMs),
    });

    // Opened at the first need, so that a co-signer starts while its node is down.
    let reader: ValidationReader | undefined;
    const openReader = async () => (reader ??= await ValidationReader.open(client, root));

    async function checkOf(key: bigint): Promise<QueuedCheck | { refuse: string }> {
        const known = queue.find(key);
        if (known) {
            return known;
        }
        const deployment = await (await openReader()).deployment(key);
        if (!deployment) {
            return { refuse: 'There is no such deployment' };
        }
        const check = queue.add(key, async () => {
            const result = await checkDeployment(deployment.profile, checkOptions);
            log(JSON.stringify({ time: new Date().toISOString(), deployment: formatKey(key), ...result }));
            return result;
        });
        return check ?? { refuse: 'Too many checks are waiting; ask again later' };
    }

    const policy: Policy = async ({ description }) => {
        const validation = parseValidation(description.payload);
        if (!validation) {
            return { refuse: 'This co-signer signs validations, and nothing else' };
        }
        const ownRecord = (await openReader()).registry.record('validator', validatorKey(author)).address;
        if (description.verifierId !== author.verifierId || !description.target.equals(ownRecord)) {
            return { refuse: `The target must be this validator's own record, ${ownRecord.toRawString()}` };
        }
        const { deployment } = validation;
        const check = await checkOf(deployment);
        const decision = 'refuse' in check ? check : judge(validation, check.result);
        const finding =
            decision === true &&
            !mayReplace.includes(deployment) &&
            (await findingAtStake(await openReader(), validatorKey(author), deployment));
        return finding ? { refuse: `A recipe's result is not signed, because ${finding}` } : decision;
    };

    async function start(deployment: bigint): Promise<CheckResult> {
        const check = await checkOf(checkUint('deployment', deployment, 256));
        if ('refuse' in check) {
            throw new VerifierRegistryError(check.refuse);
        }
        return check.done;
    }
    return Object.assign(policy, { start });
}

/** Only a cell that is exactly what `buildChange` makes, so that nothing is signed but what was judged. */
function parseValidation(payload: Cell): Validation | null {
    try {
        const change = parseChange(payload);
        return change.kind === 'validate' && buildChange(change).equals(payload) ? change : null;
    } catch {
        return null;
    }
}

function judge({ success, comment }: Validation, result?: CheckResult): PolicyDecision {
    if (!result) {
        return { refuse: 'Still checking; ask again' };
    }
    if (result.outcome === 'could-not-run') {
        // The reason can tell of the operator's network, so it goes only to the log.
        return { refuse: `This co-signer could not run the step ${result.step}; ask again later` };
    }
    const isSame =
        success === (result.outcome === 'success') &&
        [result.comment, earlierWording(result.comment)].includes(comment);
    return isSame || { refuse: `This co-signer found ${result.outcome}, with the comment: ${result.comment}` };
}
