// Sending a signed request from a page, through a TON Connect wallet.
import { type Address, type Cell, loadMessage, type Transaction } from '@ton/core';
import { opOf, toBase64 } from '../../../wrappers/common/cells';
import { checkAddress, checkCoins, checkObject } from '../../../wrappers/common/checks';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import type { ChainClient } from '../../../wrappers/common/prices';
import { unixTime } from '../../../wrappers/common/time';
import { Limit, Op } from '../../../wrappers/registry/constants';
import { buildDescription } from '../../../wrappers/registry/description';
import { ChainNode } from '../../chain/node/chain-node';
import { checkClient, nodeBehind, paced } from '../../chain/node/clients';
import { History } from '../../chain/node/history';
import { requireNetwork } from '../../chain/node/identity';
import type { Outcome } from '../../chain/outcome/outcome';
import { type InternalMessage, sentBy } from '../../chain/outcome/trace';
import { EXPIRY_MARGIN_SECONDS, Follower } from '../../chain/payment/follow';
import { Poller } from '../../chain/payment/poller';
import { formatAddress } from '../../input/address';
import { parseBoc } from '../../input/cell';
import { checkMilliseconds } from '../../input/duration';
import { GLOBAL_IDS, LOCAL_GLOBAL_ID, parseNetwork } from '../../input/network';
import { requestHash, type SigningRequest } from '../quorum/request';
import { forwardTransfer, judgeForwarding } from './forward';

/** What `sendTransaction` of `@tonconnect/sdk` and `@tonconnect/ui` takes. */
export interface TonConnectTransaction {
    validUntil: number;
    network: string;
    from: string;
    messages: { address: string; amount: string; payload: string }[];
}

/** From the wallet's transaction to the registry's. */
const TRAVEL_SECONDS = 15;
/** The SDK warns of a longer life. */
const MAX_WALLET_SECONDS = 300;
const DEFAULT_TIMEOUT_MS = (Limit.validitySeconds + 180) * 1000;

/**
 * The transaction that has the registry forward a request. It throws if the registry would refuse. `forTarget` is in
 * nanotons on top of the registry's fees, and is the price of 50,000 gas if left out.
 *
 * @example const sent = await tonConnect.sendTransaction(await tonConnectTransaction(client, signed));
 */
export async function tonConnectTransaction(
    client: ChainClient,
    request: SigningRequest,
    options: { forTarget?: bigint } = {},
): Promise<TonConnectTransaction> {
    checkArguments(client, request, options);
    const { network, description } = request;
    const forTarget = options.forTarget === undefined ? undefined : checkCoins('forTarget', options.forTarget);
    const context = { client: paced(client), network, payer: { address: description.sender }, note() {} };
    // Its one warning is of a private network that is called mainnet, where the wallet would pay real coins.
    await requireNetwork(context, () => {
        throw new InvalidInputError('client', 'is for a private network, and the request is for mainnet');
    });
    const { to, value, body } = await forwardTransfer(context, request, forTarget);
    const validUntil = Math.min(description.validUntil - TRAVEL_SECONDS, unixTime() + MAX_WALLET_SECONDS);
    if (validUntil <= unixTime()) {
        throw new InvalidInputError('request', "expires too soon to be sent, by this device's clock; make a new one");
    }
    return {
        validUntil,
        network: String(network === 'local' ? LOCAL_GLOBAL_ID : GLOBAL_IDS[network]),
        from: description.sender.toRawString(),
        messages: [{ address: formatAddress(to, network), amount: String(value), payload: toBase64(body) }],
    };
}

/**
 * Waits until the chain shows what became of a request. `boc` is from the wallet's answer; without it, the sender's latest
 * attempt is followed. It throws if the chain has not shown the end in time, since that is neither outcome.
 *
 * @example const { status, summary } = await tonConnectOutcome(client, signed, { boc: sent.boc });
 */
export async function tonConnectOutcome(
    client: ChainClient,
    request: SigningRequest,
    options: { boc?: string; timeoutMs?: number; signal?: AbortSignal } = {},
): Promise<Outcome> {
    checkArguments(client, request, options);
    const { boc, timeoutMs = DEFAULT_TIMEOUT_MS, signal } = options;
    const { sender, validUntil } = request.description;
    const node = client instanceof ChainNode ? client : nodeBehind(client);
    const poller = new Poller(() => {}, checkMilliseconds('timeoutMs', timeoutMs) / 1000);
    const signed = boc === undefined ? undefined : bodySignedFor(sender, boc);
    const forwardIn = (transaction: Transaction) => sentBy(transaction).find((each) => carries(each, request));
    const forwards = (transaction: Transaction) => forwardIn(transaction) !== undefined;
    // Anyone can copy the body into a transfer to the wallet.
    const isSigned = ({ inMessage }: Transaction) =>
        inMessage?.info.type === 'external-in' && signed?.equals(inMessage.body) === true;
    const isTooEarly = ({ now }: Transaction) => now < validUntil - Limit.validitySeconds - EXPIRY_MARGIN_SECONDS;
    const history = new History(node.forPolling());

    async function look(): Promise<Transaction | 'expired' | undefined> {
        const { last, blockTime } = await node.forPolling().account(sender);
        const isOver = (poller.mayNeedArchive = blockTime > validUntil + EXPIRY_MARGIN_SECONDS);
        const latest = async (matches: (transaction: Transaction) => boolean) => {
            const found = await history.find(
                sender,
                { last, afterLt: 0n },
                (each) => matches(each) || isTooEarly(each),
            );
            return found && matches(found) ? found : undefined;
        };
        return (
            (await latest(signed ? isSigned : forwards)) ??
            (isOver ? ((await latest(forwards)) ?? 'expired') : undefined)
        );
    }

    const stop = () => poller.stop(signal?.reason);
    signal?.throwIfAborted();
    signal?.addEventListener('abort', stop);
    try {
        await requireNetwork({ client: node, network: request.network }, () => {});
        const payment = await poller.until("the wallet's transaction", look);
        if (payment === 'expired') {
            return { status: 'refused', summary: 'The request expired, and the wallet had not sent it.' };
        }
        const sent = forwardIn(payment);
        if (!sent) {
            return {
                status: 'refused',
                summary: 'The wallet did not pass the request on. Its balance may be too low.',
            };
        }
        const trace = await new Follower({ network: request.network, client: node }, sender, poller).trace(sent);
        if (trace.isUntraced || trace.children[0]?.isUntraced) {
            throw new VerifierRegistryError(
                'The message left no trace: its account does not exist, or has deleted itself',
            );
        }
        return judgeForwarding(trace, request.network);
    } finally {
        signal?.removeEventListener('abort', stop);
    }
}

function checkArguments(client: ChainClient, request: SigningRequest, options: object): void {
    checkClient(client);
    checkObject('request', request);
    checkObject('options', options);
    parseNetwork('request.network', request.network);
    checkAddress('request.registry', request.registry);
    buildDescription(request.description);
}

/** Nodes rewrite the rest of an external message. One that goes through a relay or a multisig's signer tells nothing. */
function bodySignedFor(wallet: Address, boc: string): Cell | undefined {
    const cell = parseBoc('boc', boc);
    try {
        const { info, body } = loadMessage(cell.beginParse());
        return info.type === 'external-in' && info.dest.equals(wallet) ? body : undefined;
    } catch {
        throw new InvalidInputError('boc', "must be the message in the wallet's answer to sendTransaction");
    }
}

function carries({ info, body }: InternalMessage, request: SigningRequest): boolean {
    const isForward = info.dest.equals(request.registry) && opOf(body) === Op.forwardMessage;
    return isForward && body.refs[0]?.hash().equals(requestHash(request)) === true;
}
