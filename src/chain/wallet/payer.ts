import {
    type Address,
    type Cell,
    type ContractState,
    external,
    internal,
    type Message,
    type Sender,
    SendMode,
    type StateInit,
} from '@ton/core';
import qrcode from 'qrcode-terminal';
import { stateInitCell } from '../../../wrappers/common/cells';
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { codeAndData } from '../../../wrappers/common/provider';
import { formatAddress, formatWalletAddress } from '../../input/address';
import type { Network } from '../../input/network';
import type { Wallet } from './wallet';
import { readWallet } from './kinds';

/** A message to pay for. */
export interface Transfer {
    to: Address;
    value: bigint;
    body: Cell;
    init?: StateInit | null;
    /** True if left out. A `Sender` always sends bounceable. */
    bounce?: boolean;
}

export type Payer = SigningPayer | AskingPayer;

/** Holds its key. What it signs can be emulated as it is, and sent any number of times for one payment. */
export interface SigningPayer {
    address: Address;
    /** Signs for the seqno that `state` holds. A getter could answer from another block, or from a cache. */
    sign(state: ContractState, transfer: Transfer, validUntil: number): Message;
}

/** Asks somebody else to sign and send. */
export interface AskingPayer {
    address: Address;
    /** Called once a payment. Any error but a `DeclinedError` leaves it open whether the message went out. */
    ask(transfer: Transfer, validUntil: number): void | Promise<void>;
    /** Called in its place when a rerun finds the payment still open. It must not pay. */
    remind?(transfer: Transfer, validUntil: number): void;
}

/** A person said no, and nothing was sent. */
export class DeclinedError extends VerifierRegistryError {
    override name = 'DeclinedError';
}

export function walletPayer(wallet: Wallet): SigningPayer {
    const { address, init } = wallet;
    return {
        address,
        sign(state, transfer, validUntil) {
            const deployed = codeAndData(state);
            const seqno = deployed ? readWallet(deployed.code, deployed.data)?.seqno : 0;
            if (seqno === undefined) {
                throw new VerifierRegistryError(`The account ${address.toRawString()} does not run a wallet's code`);
            }
            // Without IGNORE_ERRORS a failed send keeps the seqno, and anyone could replay it for the wallet's gas.
            const sendMode: SendMode = SendMode.PAY_GAS_SEPARATELY | SendMode.IGNORE_ERRORS;
            const messages = [internal({ bounce: true, ...transfer })];
            const body = wallet.signTransfer({ seqno, messages, sendMode, timeout: validUntil });
            return external({ to: address, init: deployed ? null : init, body });
        },
    };
}

/** Shows a `ton://` link and its QR code, for the wallet app at `address`. */
export function linkPayer(address: Address, network: Network, show: (line: string) => void): AskingPayer {
    function ask(transfer: Transfer, validUntil: number): void {
        const link = transferLink(transfer, network, validUntil);
        [...qrCodeLines(link), link].forEach((line) => show(line));
        show(`Pay it once, from ${formatWalletAddress(address, network)} and no other wallet.`);
    }
    return {
        address,
        ask,
        remind(transfer, validUntil) {
            show('This link is for the same payment. If you have approved it already, do not approve it twice.');
            ask(transfer, validUntil);
        },
    };
}

/** Pays through a `Sender`, such as Blueprint's for TON Connect. */
export function senderPayer(address: Address, sender: Sender): AskingPayer {
    return {
        address,
        async ask(transfer) {
            try {
                // Blueprint's senders always send bounceable, and print a warning if they are told to.
                await sender.send({ ...transfer, sendMode: SendMode.PAY_GAS_SEPARATELY });
            } catch (error) {
                const isDeclined = String(error).includes('UserRejectsError');
                throw isDeclined ? new DeclinedError('It was declined in the wallet app. Nothing was sent') : error;
            }
        },
    };
}

/** A wallet app or a multisig's form takes the bounce flag from the address. */
export function destinationOf({ to, bounce = true }: Transfer, network: Network): string {
    return (bounce ? formatAddress : formatWalletAddress)(to, network);
}

function transferLink(transfer: Transfer, network: Network, validUntil: number): string {
    const { value, body, init } = transfer;
    const encode = (cell: Cell) => cell.toBoc().toString('base64url');
    const query = new URLSearchParams({ amount: String(value), exp: String(validUntil) });
    if (body.bits.length > 0 || body.refs.length > 0) {
        query.set('bin', encode(body));
    }
    if (init) {
        query.set('init', encode(stateInitCell(init)));
    }
    return `ton://transfer/${destinationOf(transfer, network)}?${query.toString()}`;
}

/** What the largest QR code holds, at the lowest level of error correction. */
const MAX_QR_BYTES = 2953;

function qrCodeLines(link: string): string[] {
    if (link.length > MAX_QR_BYTES) {
        return ["This message is too large for a QR code. Open the link on the wallet's device, or use another payer."];
    }
    let lines: string[] = [];
    qrcode.generate(link, { small: true }, (code) => (lines = code.split('\n')));
    return lines;
}
