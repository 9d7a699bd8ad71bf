import { MalformedCellError } from '../../../wrappers/common/errors';
import { parseChange } from '../../../wrappers/validation/change';
import { printable } from '../../input/printable';
import { fieldLines, type Output } from '../../terminal/output';
import { plainJson } from '../../validation/model/json';
import { inspectRequest } from '../quorum/inspect';
import { describeTimeLeft, secondsLeft } from '../quorum/lifetime';
import type { SigningRequest } from '../quorum/request';

/** A long payload must not push the target off the screen. `--json` has all of it. */
const MAX_BOC_SHOWN = 400;

/** Prints what a signature of the request vouches for. `extra` goes into the JSON only. */
export function showRequest(output: Output, request: SigningRequest, extra: object): void {
    const summary = inspectRequest(request);
    const { payload, signers } = summary;
    const seconds = secondsLeft(request);
    const change = asValidationChange(request);
    const lines = fieldLines({
        Network: summary.network,
        Registry: summary.registry,
        'Verifier id': summary.verifierId,
        Sender: summary.sender,
        Target: summary.target,
        'Valid until': `${summary.validUntil} (${describeTimeLeft(seconds)})`,
        Payload: `x{${payload.bits}}${payload.refs > 0 ? `, refs: ${payload.refs}` : ''}`,
        ...(change && { 'To a validation record': JSON.stringify(change) }),
        'Payload BoC': printable(payload.boc, MAX_BOC_SHOWN),
        'Payload hash': payload.hash,
        'Hash to sign': summary.hash,
        Signatures: signers.length,
    });
    output.result({ ...extra, ...summary, secondsLeft: seconds, validationChange: change }, [
        ...lines,
        ...signers.map((key) => `  ${key}`),
    ]);
}

/** What the payload says if its target is a record of a validation registry, so that a signer can read it. */
function asValidationChange({ description, network }: SigningRequest): object | undefined {
    try {
        return plainJson(parseChange(description.payload), network);
    } catch (error) {
        if (error instanceof MalformedCellError) {
            return undefined;
        }
        throw error;
    }
}
