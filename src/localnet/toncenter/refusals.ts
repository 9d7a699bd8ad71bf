// A liteserver's refusals, in the words of ton-blockchain/ton, validator/impl. Clients tell them apart by those words.
import { type Address, type Cell, loadMessage, type Message } from '@ton/core';
import { EmulationError, type SmartContract } from '@ton/sandbox';
import { parseBoc } from '../../input/cell';
import { HttpError } from '../../web/http';

const MAX_EXTERNAL_BYTES = 65_535;
const LOG_TAIL_LENGTH = 256;

/** Toncenter passes it on with status 500. */
export class LiteServerError extends HttpError {
    constructor(
        /** As the liteserver itself says it. */
        readonly text: string,
        kind: 'UNKNOWN' | 'NOTREADY' = 'UNKNOWN',
    ) {
        super(500, 'lite_server', `LITE_SERVER_${kind}: ${text}`);
    }
}

export const Refusal = {
    duplicate: (): LiteServerError => new LiteServerError('cannot send external message : duplicate message'),
    noAccount: (): LiteServerError => cannotApply('Failed to unpack account state'),
    wrongHash: (): LiteServerError => new LiteServerError('transaction hash mismatch'),
    notInBlock: (): LiteServerError =>
        new LiteServerError('cannot locate transaction in block with specified logical time'),
    droppedBlock: (account: Address, lt: bigint): LiteServerError => noBlock(account, lt, 'lt not in db'),
    futureBlock: (account: Address, lt: bigint, seqno: number): LiteServerError =>
        noBlock(
            account,
            lt,
            `ltdb: block not found (possibly out of sync: shard_client_seqno=${seqno} ls_seqno=${seqno})`,
        ),
};

function noBlock({ workChain, hash }: Address, lt: bigint, reason: string): LiteServerError {
    const block = `(${workChain},${hash.toString('hex', 0, 8)}) lt=${lt}`;
    return new LiteServerError(
        `cannot compute block with specified transaction: cannot find block ${block}: ${reason}`,
    );
}

export function parseExternal(boc: Buffer): { cell: Cell; message: Message; destination: Address } {
    if (boc.length > MAX_EXTERNAL_BYTES) {
        throw cannotApply('external message too large, rejecting');
    }
    const cell = orRefuse('cannot deserialize bag-of-cells', () => parseBoc('boc', boc.toString('base64')));
    // The sandbox would deliver an internal message too, from any sender and with any value.
    if (cell.isExotic || cell.bits.length < 2 || cell.beginParse().loadUint(2) !== 0b10) {
        throw cannotApply('external message must begin with ext_in_msg_info$10');
    }
    const notAMessage = 'external message is not a (Message Any) according to automated checks';
    const message = orRefuse(notAMessage, () => loadMessage(cell.beginParse()));
    return { cell, message, destination: message.info.dest as Address };
}

/** Tries a message on a copy of an account, as a liteserver does before it passes the message on. */
export async function requireAccepted(copy: SmartContract, message: Message): Promise<void> {
    copy.setVerbosity({ vmLogs: 'vm_logs', print: false });
    try {
        await copy.receiveMessage(message);
    } catch (error) {
        throw error instanceof EmulationError ? notAccepted(copy.address, error) : error;
    }
}

function notAccepted(address: Address, { exitCode, vmLogs }: EmulationError): LiteServerError {
    const account = address.hash.toString('hex').toUpperCase();
    // The emulator can be set to log more than a liteserver does.
    const log = vmLogs?.replace(/^(code cell hash|gas remaining):.*\n/gm, '');
    const refuser = log
        ? `transaction ${account}:\nexitcode=${exitCode}, steps=${log.match(/^execute /gm)?.length ?? 0}, gas_used=0\n` +
          `VM Log (truncated):\n...${log.slice(-LOG_TAIL_LENGTH)}`
        : `account ${account} before smart-contract execution`;
    return cannotApply(
        `External message was not accepted: cannot run message on account: inbound external message rejected by ${refuser}`,
    );
}

function orRefuse<T>(reason: string, parse: () => T): T {
    try {
        return parse();
    } catch {
        throw cannotApply(reason);
    }
}

function cannotApply(reason: string): LiteServerError {
    return new LiteServerError(`cannot apply external message to current state : ${reason}`);
}
