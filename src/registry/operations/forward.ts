import { opOf } from '../../../wrappers/common/cells';
import { InvalidInputError, RefusalError } from '../../../wrappers/common/errors';
import { exitCodeExplainer, type ExitCodeTable } from '../../../wrappers/common/exit-codes';
import type { ChainClient } from '../../../wrappers/common/prices';
import { codeAndData } from '../../../wrappers/common/provider';
import { ExitCode, Op } from '../../../wrappers/registry/constants';
import { explainRegistryCode, REGISTRY_EXIT_CODES } from '../../../wrappers/registry/exit-codes';
import { buildIncomingMessage } from '../../../wrappers/registry/incoming';
import { VerifierRegistry } from '../../../wrappers/VerifierRegistry';
import { clockFault } from '../../chain/node/clock-fault';
import { formatTon, type Outcome, refusedBy } from '../../chain/outcome/outcome';
import { stepsOf, type Trace } from '../../chain/outcome/trace';
import { readWallet } from '../../chain/wallet/kinds';
import type { Transfer } from '../../chain/wallet/payer';
import { allowance, type PricingContext } from '../../chain/write/allowance';
import type { Write, WriteContext } from '../../chain/write/write';
import { formatAddress } from '../../input/address';
import type { Network } from '../../input/network';
import { preflight } from '../quorum/preflight';
import { countedSignatures, requestHash, type SigningRequest } from '../quorum/request';

/** What the target is given by default: the price of this much gas. */
const TARGET_GAS = 50_000;

/** Enough for any registry. The live TEP-91 contract takes 251,159 for 34 signatures. */
export function mostForwardingGas(signatures: number): number {
    return 10_000 + 9000 * signatures;
}

/** What a system knows of a message once the registry has forwarded it. */
export interface Receiving {
    exitCodes: ExitCodeTable;
    /** The outcome of a message that its target accepted. `null` unless the trace shows a contract of this system. */
    judge(arrival: Trace, network: Network): Outcome | null;
}

export interface ForwardOptions {
    /** Nanotons to attach on top of the registry's fees. */
    forTarget?: bigint;
    /** The systems that the target may belong to. */
    systems?: Receiving[];
}

/** Has the registry forward a request. */
export function forwardRequest(request: SigningRequest, { forTarget, systems }: ForwardOptions = {}): Write {
    const { registry, description } = request;
    return {
        id: `send ${registry.toRawString()} ${requestHash(request).toString('hex')}`,
        prepare: (context) => forwardTransfer(context, request, forTarget),
        judge: (trace) => judgeForwarding(trace, request.network, systems),
        keptAs: (step, root) => (step === root ? 'rent' : step.to.equals(description.target) ? 'target' : 'others'),
        review: warnIfIgnored,
    };
}

/** The message to the registry, with its value. It throws if the registry would refuse. */
export async function forwardTransfer(
    context: PricingContext,
    request: SigningRequest,
    forTarget?: bigint,
): Promise<Transfer> {
    const { registry, description } = request;
    const { client, network, payer, note } = context;
    // Blueprint knows a local network only as a testnet.
    if ((network === 'mainnet') !== (request.network === 'mainnet')) {
        throw new InvalidInputError('request', `is for ${request.network}, and the network is ${network}`);
    }
    // A signature by a key that has since been rotated out would make the registry refuse the rest.
    const verifier = await VerifierRegistry.createFromAddress(registry).getVerifier(
        client.provider(registry),
        description.verifierId,
    );
    const { signatures } = verifier ? countedSignatures(request, verifier) : request;
    if (verifier && signatures.length < Math.min(verifier.threshold, request.signatures.length)) {
        note('Warning: the request has signatures by keys that the verifier does not list. They do not count.');
    }
    const verdict = await preflight(client, { ...request, signatures }, { sender: payer.address });
    if (!verdict.accepted) {
        const reason = verdict.reason.replace(/ \(exit code \d+\)$/, '');
        const advice = await adviseOnTime(client, request, verdict.exitCode);
        throw new RefusalError(verdict.exitCode, advice ? `${reason}. ${advice.replace(/\.$/, '')}` : reason);
    }
    verdict.warnings.forEach((warning) => note(`Warning: ${warning}`));
    const body = buildIncomingMessage({ kind: 'forwardMessage', description, signatures });
    const gas = mostForwardingGas(signatures.length);
    const fees =
        verdict.cost?.attach ??
        (await allowance(context, { at: registry, gas, sends: [body], to: description.target }));
    const value = fees + (forTarget ?? (await allowance(context, { at: description.target, gas: TARGET_GAS })));
    return { to: registry, value, body };
}

/** Tact's usual empty receiver accepts a verified message, keeps its value and runs nothing. */
async function warnIfIgnored(
    { children: [delivery] }: Trace,
    after: ChainClient,
    { client, note }: WriteContext,
): Promise<void> {
    const stateOn = async (chain: ChainClient) => delivery && codeAndData(await chain.provider(delivery.to).getState());
    const target = delivery?.children.length === 0 && (await stateOn(after));
    if (target && !readWallet(target.code, target.data) && (await stateOn(client))?.data.equals(target.data)) {
        note(
            'Warning: the target keeps the value, and neither stores nor sends anything. A Tact contract does that when ' +
                'the message goes to its `receive() {}`; see docs/registry/receivers.md.',
        );
    }
}

/** The registry judges a request's time by the chain's clock, and the request was dated by a machine's. */
async function adviseOnTime(
    client: ChainClient,
    { registry }: SigningRequest,
    exitCode: number,
): Promise<string | null> {
    if (exitCode !== ExitCode.expired && exitCode !== ExitCode.validTooLong) {
        return null;
    }
    const tooLong =
        'Send it later; or, if it was not meant to last so long, the clock of the machine that wrote it is fast';
    return (await clockFault(client, registry)) ?? (exitCode === ExitCode.validTooLong ? tooLong : null);
}

/**
 * A system judges its own messages. For any other, delivered means that the target accepted it, and what the target
 * then asks of other contracts is only remarked on.
 */
export function judgeForwarding(trace: Trace, network: Network, systems: Receiving[] = []): Outcome {
    const [delivery] = trace.children;
    if (trace.exitCode !== 0) {
        return refusedBy('The registry', trace, explainRegistryCode);
    }
    if (!delivery) {
        return { status: 'refused', summary: 'The registry accepted the message and forwarded nothing.' };
    }
    if (delivery.exitCode === 0) {
        const judged = systems.map((system) => system.judge(delivery, network)).find(Boolean);
        if (judged) {
            return judged;
        }
        const failed = stepsOf(delivery).find(({ exitCode }) => exitCode !== 0);
        const remark = failed
            ? ` A later message, to ${failed.to.equals(trace.from) ? 'the wallet' : formatAddress(failed.to, network)}, fails with code ${failed.exitCode}.`
            : '';
        return {
            status: 'delivered',
            summary: `The target accepted the message, with ${formatTon(delivery.value)}.${remark}`,
        };
    }
    const explain = exitCodeExplainer([REGISTRY_EXIT_CODES, ...systems.map(({ exitCodes }) => exitCodes)]);
    // From another contract, one of the registry's codes need not mean what it does there.
    const isAmbiguous = Object.values<number>(ExitCode).includes(delivery.exitCode);
    const refusal = refusedBy('The target', delivery, isAmbiguous ? () => "The code is the target's own." : explain);
    const refund = stepsOf(delivery).find(({ to, body }) => to.equals(trace.from) && opOf(body) === Op.forwardFailed);
    return refund
        ? { ...refusal, status: 'refunded', summary: `${refusal.summary} The refund is ${formatTon(refund.value)}.` }
        : { ...refusal, summary: `${refusal.summary} No refund was seen.` };
}
