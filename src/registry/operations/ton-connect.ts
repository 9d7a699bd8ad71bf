// Sending a signed request from a page, through a TON Connect wallet.
import { loadMessage, type Transaction } from '@ton/core';
import { opOf, toBase64 } from '../../../wrappers/common/cells';
import { checkCoins, checkObject } from '../../../wrappers/common/checks';
import { InvalidInputError, VerifierRegistryError } from '../../../wrappers/common/errors';
import type { ChainClient } from '../../../wrappers/common/prices';
import { unixTime } from '../../../wrappers/common/time';
import { Limit, Op } from '../../../wrappers/registry/constants';
import { ChainNode } from '../../chain/node/chain-node';
import { checkClient, nodeBehind, paced } from '../../chain/node/clients';
import { History } from '../../chain/node/history';
import { requireNetwork } from '../../chain/node/identity';
import type { Outcome } from '../../chain/outcome/outcome';
import { type InternalMessage, sentBy } from '../../chain/outcome/trace';
import { Follower } from '../../chain/payment/follow';
import { Poller } from '../../chain/payment/poller';
import { formatAddress } from '../../input/address';
import { parseBoc } from '../../input/cell';
import { checkMilliseconds } from '../../input/duration';
import { GLOBAL_IDS, LOCAL_GLOBAL_ID } from '../../input/network';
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
/** A shard's clock can be a little behind the one that a node tells. */
const CLOCK_MARGIN_SECONDS = 30;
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
    checkClient(client);
    checkObject('request', request);
    const { network, description } = request;
    const forTarget = options.forTarget === undefined ? undefined : checkCoins('forTarget', options.forTarget);
    const context = { client: paced(client), network, payer: { address: description.sender }, note() {} };
    await requireNetwork(context, () => {});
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
    checkClient(client);
    checkObject('request', request);
    const { boc, timeoutMs = DEFAULT_TIMEOUT_MS, signal } = options;
    const { sender, validUntil } = request.description;
    const node = client instanceof ChainNode ? client : nodeBehind(client);
    const poller = new Poller(() => {}, checkMilliseconds('timeoutMs', timeoutMs) / 1000);
    const forwardIn = (transaction: Transaction) => sentBy(transaction).find((each) => carries(each, request));
    const signed = boc === undefined ? undefined : signedBodyOf(boc);
    const isPayment = (each: Transaction) =>
        signed ? each.inMessage?.body.equals(signed) === true : !!forwardIn(each);
    const isTooEarly = ({ now }: Transaction) => now < validUntil - Limit.validitySeconds - CLOCK_MARGIN_SECONDS;
    const history = new History(node.forPolling());

    async function look(): Promise<Transaction | 'expired' | undefined> {
        const { last, blockTime } = await node.forPolling().account(sender);
        const found = await history.find(sender, { last, afterLt: 0n }, (each) => isPayment(each) || isTooEarly(each));
        if (found && isPayment(found)) {
            return found;
        }
        return blockTime > validUntil + CLOCK_MARGIN_SECONDS ? 'expired' : undefined;
    }

    const stop = () => poller.stop(signal?.reason);
    signal?.throwIfAborted();
    signal?.addEventListener('abort', stop);
    try {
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

/** Nodes rewrite the rest of an external message. */
function signedBodyOf(boc: string) {
    const cell = parseBoc('boc', boc);
    try {
        return loadMessage(cell.beginParse()).body;
    } catch {
        throw new InvalidInputError('boc', "must be the message in the wallet's answer to sendTransaction");
    }
}

function carries({ info, body }: InternalMessage, request: SigningRequest): boolean {
    const isForward = info.dest.equals(request.registry) && opOf(body) === Op.forwardMessage;
    return isForward && body.refs[0]?.hash().equals(requestHash(request)) === true;
}
