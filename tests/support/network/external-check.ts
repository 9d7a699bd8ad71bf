// What a liteserver does with an external before it passes it on. Held against ton-blockchain/ton,
// validator/impl/external-message.cpp, and for the text with the VM log against mainnet's replies as users quote them.
import { Address, Cell, loadMessage, Message } from '@ton/core';
import { EmulationError } from '@ton/sandbox';
import { Ledger } from './ledger';
import { LiteServerError } from './liteserver-error';

const MAX_BYTES = 65_535;
const LOG_TAIL_LENGTH = 256;

/** Tries the message on the state of one block, at that block's time. */
export async function checkExternal(ledger: Ledger, seqno: number, boc: Buffer): Promise<Message> {
    const message = parseExternal(boc);
    const address = message.info.dest as Address;
    if (!ledger.accountAt(seqno, address)) {
        throw cannotApply('Failed to unpack account state');
    }
    const contract = await ledger.chainAt(seqno).getContract(address);
    contract.setVerbosity({ vmLogs: 'vm_logs', print: false });
    try {
        await contract.receiveMessage(message);
    } catch (error) {
        throw error instanceof EmulationError ? notAccepted(address, error) : error;
    }
    return message;
}

function parseExternal(boc: Buffer) {
    if (boc.length > MAX_BYTES) {
        throw cannotApply('external message too large, rejecting');
    }
    let message: Message;
    try {
        message = loadMessage(Cell.fromBoc(boc)[0].beginParse());
    } catch {
        throw cannotApply('external message is not a (Message Any) according to automated checks');
    }
    if (message.info.type !== 'external-in') {
        throw cannotApply('external message must begin with ext_in_msg_info$10');
    }
    return message;
}

function notAccepted(address: Address, { exitCode, vmLogs: log }: EmulationError) {
    // The coverage gate has the emulator log more than a liteserver does.
    const vmLogs = log?.replace(/^(code cell hash|gas remaining):.*\n/gm, '');
    const account = address.hash.toString('hex').toUpperCase();
    const refuser = vmLogs
        ? `transaction ${account}:\nexitcode=${exitCode}, steps=${countSteps(vmLogs)}, gas_used=0\n` +
          `VM Log (truncated):\n...${vmLogs.slice(-LOG_TAIL_LENGTH)}`
        : `account ${account} before smart-contract execution`;
    return cannotApply(
        `External message was not accepted\nCannot run message on account: inbound external message rejected by ${refuser}`,
    );
}

function countSteps(vmLog: string) {
    return vmLog.match(/^execute /gm)?.length ?? 0;
}

function cannotApply(reason: string) {
    return new LiteServerError(`cannot apply external message to current state : ${reason}`);
}
