import { MalformedCellError } from '../../../wrappers/common/errors';
import { formatWalletAddress } from '../../input/address';
import { printable } from '../../input/printable';
import { fieldLines, type Output } from '../../terminal/output';
import { formatOp } from '../quorum/comment';
import { inspectRequest, type RequestSummary } from '../quorum/inspect';
import { describeTimeLeft, secondsLeft } from '../quorum/lifetime';
import type { SigningRequest } from '../quorum/request';
import type { DescribedPayload, Payloads } from './system';

/** A long payload must not push the target off the screen. `--json` has all of it. */
const MAX_SHOWN = 400;

/** Prints what a signature of the request vouches for. `extra` goes into the JSON only. */
export function showRequest(payloads: Payloads[], output: Output, request: SigningRequest, extra: object): void {
    const summary = inspectRequest(request);
    const { payload, signers } = summary;
    const { sender, target } = request.description;
    const seconds = secondsLeft(request);
    const described = describePayload(payloads, request);
    const lines = fieldLines({
        Network: summary.network,
        Registry: summary.registry,
        'Verifier id': summary.verifierId,
        Sender: formatWalletAddress(sender, request.network),
        Target: target.equals(sender) ? formatWalletAddress(sender, request.network) : summary.target,
        'Valid until': `${summary.validUntil} (${describeTimeLeft(seconds)})`,
        ...(!described && meaningOf(payload)),
        Payload: `x{${payload.bits}}${payload.refs > 0 ? `, refs: ${payload.refs}` : ''}`,
        ...(described && { [described.label]: JSON.stringify(described.value) }),
        'Payload BoC': printable(payload.boc, MAX_SHOWN),
        'Payload hash': payload.hash,
        'Hash to sign': summary.hash,
        Signatures: signers.length,
    });
    output.result(
        { ...extra, ...summary, secondsLeft: seconds, ...(described && { [described.field]: described.value }) },
        [...lines, ...signers.map((key) => `  ${key}`)],
    );
}

function meaningOf({ op, comment }: RequestSummary['payload']): Record<string, string> {
    if (comment === null) {
        return op === null ? {} : { Op: formatOp(op) };
    }
    const hidden = comment.length - MAX_SHOWN;
    const more = hidden > 0 ? ` and ${hidden} more characters, which --json shows` : '';
    return { Comment: JSON.stringify(comment.slice(0, MAX_SHOWN)) + more };
}

function describePayload(payloads: Payloads[], request: SigningRequest): DescribedPayload | undefined {
    for (const system of payloads) {
        try {
            return system.describe(request);
        } catch (error) {
            if (!(error instanceof MalformedCellError)) {
                throw error;
            }
        }
    }
    return undefined;
}
