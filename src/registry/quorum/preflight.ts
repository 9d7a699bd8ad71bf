import type { Address, Cell, ContractProvider } from '@ton/core';
import { checkAddress, checkCell, checkObject } from '../../../wrappers/common/checks';
import { checkPublicKey } from '../../../wrappers/common/ed25519';
import { RefusalError } from '../../../wrappers/common/errors';
import { type ChainClient, getNetworkConfig, parsePrices } from '../../../wrappers/common/prices';
import { codeAndData } from '../../../wrappers/common/provider';
import { unixTime } from '../../../wrappers/common/time';
import { verifierRegistryCode } from '../../../wrappers/compiled/VerifierRegistry';
import { buildDescription, type MessageDescription } from '../../../wrappers/registry/description';
import type { Verifier } from '../../../wrappers/registry/records';
import { judgeForward } from '../../../wrappers/registry/refusals';
import { type BackendSignature, buildSignatureChain } from '../../../wrappers/registry/signatures';
import { VerifierRegistry } from '../../../wrappers/VerifierRegistry';
import { checkClient, paced } from '../../chain/node/clients';
import { type ForwardCost, forwardCost, forwardedSize } from './forward-cost';
import { forwardGas } from './forward-gas';

/**
 * What `preflight` would otherwise assume or read.
 *
 * @example await preflight(client, request, { sender: wallet.address })
 */
export interface PreflightOptions {
    /** Who will send the message. The sender that was signed, if left out. */
    sender?: Address;
    /** The dictionary of the network's parameters, for its prices. Read from the chain if left out. */
    config?: Cell;
}

/**
 * The registry's verdict. `cost` is `null` for a contract whose gas is not known, and a warning then says why.
 *
 * @example console.log(result.accepted ? result.warnings : result.reason);
 */
export type PreflightResult =
    | { accepted: true; cost: ForwardCost | null; warnings: string[] }
    | { accepted: false; exitCode: number; reason: string };

interface SignedMessage {
    registry: Address;
    description: MessageDescription;
    signatures: BackendSignature[];
}

const LIVE_CONTRACT_WARNING =
    'The fee is unknown: this registry answers like the original TEP-91 contract. ' +
    'That contract gives no refund if the target refuses. Expiry was judged by the local clock.';
const OTHER_CODE_WARNING =
    'The fee is unknown: this registry does not run the code of this release. The verdict assumes the same rules.';

/** Zero, and the canonical form of the identity. */
const KEY_THAT_TVM_14_REFUSES = /^0[01]0{62}$/;

/**
 * Says whether the registry, as it is now, would forward a message: why not, or what to attach. It sends nothing,
 * and does not know what the target will do. A node that fails, or a malformed argument, is an error, not a verdict.
 *
 * @example
 * const result = await preflight(client, { registry: address, description, signatures });
 * console.log(result.accepted ? result.cost?.attach : result.reason);
 */
export async function preflight(
    client: ChainClient,
    message: SignedMessage,
    options: PreflightOptions = {},
): Promise<PreflightResult> {
    checkArguments(client, message, options);
    try {
        return await requireAccepted(paced(client), message, options);
    } catch (error) {
        if (error instanceof RefusalError) {
            return { accepted: false, exitCode: error.exitCode, reason: error.message };
        }
        throw error;
    }
}

function checkArguments(client: ChainClient, message: SignedMessage, options: PreflightOptions): void {
    checkClient(client);
    checkObject('message', message);
    checkAddress('registry', message.registry);
    buildDescription(message.description);
    // A request that nobody has signed yet is well formed, and short of its quorum.
    if (!Array.isArray(message.signatures) || message.signatures.length > 0) {
        buildSignatureChain(message.signatures);
    }
    checkObject('options', options);
    if (options.sender !== undefined) {
        checkAddress('sender', options.sender);
    }
    if (options.config !== undefined) {
        checkCell('config', options.config);
    }
}

async function requireAccepted(
    client: ChainClient,
    { registry, description, signatures }: SignedMessage,
    { sender, config }: PreflightOptions,
): Promise<PreflightResult> {
    const contract = VerifierRegistry.createFromAddress(registry);
    const provider = client.provider(registry);
    // One request at a time: public nodes limit their rate.
    const found = await contract.getVerifier(provider, description.verifierId);
    const info = await contract.getInfo(provider);
    const now = info?.now ?? unixTime();
    const counted = judgeForward(description, signatures, { verifier: found, sender, now, lenient: info === null });
    const verifier = found as Verifier; // An unknown one has been refused.

    const warnings = counted.flatMap((signature) => keyWarnings(signature, signatures.indexOf(signature)));
    if (!info) {
        return { accepted: true, cost: null, warnings: [...warnings, LIVE_CONTRACT_WARNING] };
    }
    const size = forwardedSize(description, verifier.admin);
    const storage = await getStorageOfReleasedCode(provider);
    if (!storage) {
        return { accepted: true, cost: null, warnings: [...warnings, OTHER_CODE_WARNING] };
    }
    const prices = parsePrices(config ?? (await getNetworkConfig(client)), now);
    const cost = forwardCost(prices, { ...description, registry }, forwardGas(storage, verifier, counted), size);
    return { accepted: true, cost, warnings: [...warnings, ...prices.warnings] };
}

/** `null` if the account runs other code, to which the gas model does not apply. */
async function getStorageOfReleasedCode(provider: ContractProvider): Promise<Cell | null> {
    const account = codeAndData(await provider.getState());
    return account?.code.equals(verifierRegistryCode()) ? account.data : null;
}

function keyWarnings({ publicKey }: BackendSignature, index: number): string[] {
    try {
        checkPublicKey('publicKey', publicKey);
        return [];
    } catch {
        // The signature is valid, so the key is on the curve, and its order is all that can be wrong with it.
        const outlook = KEY_THAT_TVM_14_REFUSES.test(Buffer.from(publicKey).toString('hex'))
            ? 'TVM 12 accepts it; from TVM 14 on, which includes mainnet, this key is refused.'
            : 'TVM accepts it; TVM 14 refuses only two other such keys.';
        return [`Signature ${index + 1} is from a small-order key, for which anyone can sign. ${outlook}`];
    }
}
