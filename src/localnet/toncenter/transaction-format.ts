import {
    Address,
    BitBuilder,
    type BitString,
    type Cell,
    type CurrencyCollection,
    type Message,
    type Transaction,
} from '@ton/core';
import { messageCell, stateInitCell, toBase64 } from '../../../wrappers/common/cells';
import { accountOf } from '../history';

export function transactionId(lt: bigint, hash: Buffer): object {
    return { '@type': 'internal.transactionId', lt: String(lt), hash: hash.toString('base64') };
}

export function formatCurrencies(value?: CurrencyCollection): object[] {
    return [...(value?.other ?? [])].map(([id, amount]) => ({ '@type': 'extraCurrency', id, amount: String(amount) }));
}

export function formatTransaction(transaction: Transaction): object {
    const { description, inMessage, totalFees } = transaction;
    const outMessages = transaction.outMessages.values().map(formatMessage);
    // Unlike the transaction's own total, this one counts the fees that travel on with the messages.
    const fee = outMessages.reduce((sum, { fwd_fee }) => sum + BigInt(fwd_fee), totalFees.coins);
    const rent = ('storagePhase' in description && description.storagePhase?.storageFeesCollected) || 0n;
    return {
        '@type': 'raw.transaction',
        address: { '@type': 'accountAddress', account_address: accountOf(transaction).toString() },
        utime: transaction.now,
        data: toBase64(transaction.raw),
        transaction_id: transactionId(transaction.lt, transaction.hash()),
        fee: String(fee),
        storage_fee: String(rent),
        other_fee: String(fee - rent),
        in_msg: inMessage ? formatMessage(inMessage) : undefined,
        out_msgs: outMessages,
    };
}

function formatMessage(message: Message) {
    const { info, body } = message;
    const internal = info.type === 'internal' ? info : undefined;
    return {
        '@type': 'raw.message',
        hash: messageCell(message).hash().toString('base64'),
        source: Address.isAddress(info.src) ? info.src.toString() : '',
        destination: Address.isAddress(info.dest) ? info.dest.toString() : '',
        value: String(internal?.value.coins ?? 0),
        extra_currencies: formatCurrencies(internal?.value),
        fwd_fee: String(internal?.forwardFee ?? 0),
        ihr_fee: '0',
        created_lt: String(info.type === 'external-in' ? 0 : info.createdLt),
        body_hash: body.hash().toString('base64'),
        ...formatContent(message),
    };
}

function formatContent({ body, init }: Message) {
    const text = commentOf(body);
    if (text !== null) {
        return { msg_data: { '@type': 'msg.dataText', text: Buffer.from(text).toString('base64') }, message: text };
    }
    const initState = init ? toBase64(stateInitCell(init)) : '';
    return {
        msg_data: { '@type': 'msg.dataRaw', body: toBase64(body), init_state: initState },
        // The bits of the body's first cell, in lines as Python writes base64.
        message: paddedBytes(body.bits)
            .toString('base64')
            .replace(/.{1,76}/g, '$&\n'),
    };
}

/** Filled up to a whole byte with zeros. */
export function paddedBytes(bits: BitString): Buffer {
    const padded = new BitBuilder(1024);
    padded.writeBits(bits);
    padded.writeUint(0, -bits.length & 7);
    return padded.buffer();
}

function commentOf(body: Cell): string | null {
    try {
        const slice = body.beginParse();
        return slice.loadUint(32) === 0 ? slice.loadStringTail() : null;
    } catch {
        return null;
    }
}
