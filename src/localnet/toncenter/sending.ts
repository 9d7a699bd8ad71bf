import { external } from '@ton/core';
import { createEmptyShardAccount, EmulationError, SmartContract } from '@ton/sandbox';
import { messageCell } from '../../../wrappers/common/cells';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { forwardingFee, parsePrices, pricesAt, sizeOf } from '../../../wrappers/common/prices';
import { decodeBytes } from '../../input/bytes';
import { parseBoc } from '../../input/cell';
import type { LocalNode } from '../node';
import { exists } from './accounts';
import { addressParam, optionalCellParam, type Params } from './params';
import { parseExternal, Refusal, requireAccepted } from './refusals';

export async function sendBoc(node: LocalNode, params: Params): Promise<object> {
    await sendBocReturnHash(node, params);
    return { '@type': 'ok' };
}

export async function sendBocReturnHash(node: LocalNode, { boc }: Params): Promise<object> {
    if (typeof boc !== 'string') {
        throw new InvalidInputError('boc', 'must be a BoC in base64');
    }
    const { cell, message, destination } = parseExternal(decodeBytes(boc) ?? Buffer.alloc(0));
    if (node.history.hasAccepted(message)) {
        throw Refusal.duplicate();
    }
    const contract = await node.blockchain.getContract(destination);
    if (!exists(contract)) {
        throw Refusal.noAccount();
    }
    const { account } = contract;
    try {
        await node.deliver(message);
    } catch (error) {
        // Logging each instruction is slow, so only a message that was refused is run that way.
        if (error instanceof EmulationError) {
            await requireAccepted(new SmartContract(account, node.blockchain), message);
        }
        throw error;
    }
    return { '@type': 'raw.extMessageInfo', hash: cell.hash().toString('base64') };
}

/** The fees of the first transaction alone. A message that would not be accepted has only the fee for importing it. */
export async function estimateFee(node: LocalNode, params: Params): Promise<object> {
    const { blockchain } = node;
    const to = addressParam(params);
    const code = optionalCellParam(params, 'init_code');
    const init = code && { code, data: optionalCellParam(params, 'init_data') };
    const message = external({ to, init, body: parseBoc('body', params.body) });

    const { account } = await blockchain.getContract(to);
    const copy = new SmartContract(account.account ? account : createEmptyShardAccount(to), blockchain);
    const transaction = await copy
        .receiveMessage(message, { ignoreChksig: params.ignore_chksig !== false })
        .catch((error: Error) => (error instanceof EmulationError ? null : Promise.reject(error)));
    const phases = transaction?.description.type === 'generic' ? transaction.description : undefined;
    const prices = pricesAt(parsePrices(blockchain.config, node.now), to);
    return {
        '@type': 'query.fees',
        source_fees: {
            '@type': 'fees',
            in_fwd_fee: Number(forwardingFee(prices, sizeOf(messageCell(message).refs))),
            storage_fee: Number(phases?.storagePhase?.storageFeesCollected ?? 0),
            gas_fee: Number(phases?.computePhase.type === 'vm' ? phases.computePhase.gasFees : 0),
            fwd_fee: Number(phases?.actionPhase?.totalFwdFees ?? 0),
        },
        destination_fees: [],
    };
}
