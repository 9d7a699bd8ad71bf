import { type Address, type Cell, external, loadMessage, type Message } from '@ton/core';
import { createEmptyShardAccount, EmulationError, SmartContract } from '@ton/sandbox';
import { messageCell } from '../../../wrappers/common/cells';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { forwardingFee, parsePrices, pricesAt, sizeOf } from '../../../wrappers/common/prices';
import { decodeBytes } from '../../input/bytes';
import { parseBoc } from '../../input/cell';
import type { LocalNode } from '../node';
import { liteServerError } from './errors';
import { addressParam, optionalCellParam, type Params } from './params';

const MAX_EXTERNAL_BYTES = 65_535;

export async function sendBoc(node: LocalNode, params: Params): Promise<object> {
    await sendBocReturnHash(node, params);
    return { '@type': 'ok' };
}

export async function sendBocReturnHash(node: LocalNode, { boc }: Params): Promise<object> {
    const { cell, message, destination } = parseExternal(boc);
    if (node.history.hasAccepted(message)) {
        throw liteServerError('cannot send external message : duplicate message');
    }
    const { balance, accountState } = await node.blockchain.getContract(destination);
    if (balance === 0n && accountState?.type !== 'active') {
        throw cannotApply('Failed to unpack account state');
    }
    try {
        await node.deliver(message);
    } catch (error) {
        const hasCode = accountState?.type === 'active' || Boolean(message.init);
        throw error instanceof EmulationError ? notAccepted(destination, hasCode ? error.exitCode : undefined) : error;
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

function parseExternal(boc: unknown): { cell: Cell; message: Message; destination: Address } {
    if (typeof boc !== 'string') {
        throw new InvalidInputError('boc', 'must be a BoC in base64');
    }
    if ((decodeBytes(boc)?.length ?? 0) > MAX_EXTERNAL_BYTES) {
        throw cannotApply('external message too large, rejecting');
    }
    const cell = orRefuse('cannot deserialize bag-of-cells', () => parseBoc('boc', boc));
    const message = orRefuse('external message is not a (Message Any)', () => loadMessage(cell.beginParse()));
    // The sandbox would deliver an internal message too, from any sender and with any value.
    if (message.info.type !== 'external-in') {
        throw cannotApply('external message must begin with ext_in_msg_info$10');
    }
    return { cell, message, destination: message.info.dest };
}

function orRefuse<T>(reason: string, parse: () => T): T {
    try {
        return parse();
    } catch {
        throw cannotApply(reason);
    }
}

function notAccepted(address: Address, exitCode: number | undefined): Error {
    const account = address.hash.toString('hex').toUpperCase();
    const refuser =
        exitCode === undefined
            ? `account ${account} before smart-contract execution`
            : `transaction ${account}:\nexitcode=${exitCode}`;
    return cannotApply(
        `External message was not accepted\nCannot run message on account: inbound external message rejected by ${refuser}`,
    );
}

function cannotApply(reason: string): Error {
    return liteServerError(`cannot apply external message to current state : ${reason}`);
}
