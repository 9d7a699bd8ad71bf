// The tickets of `blueprint verify` and `acton verify --new`. Both know the comment and the codes of the refusals.
import { VerifierRegistryError } from '../../../wrappers/common/errors';
import { formatAddress } from '../../input/address';
import { decodeBytes, toHex } from '../../input/bytes';
import { sleep } from '../../input/sleep';
import { HttpError } from '../../web/http';
import type { Inbox, Payment } from './inbox';
import type { Till } from './till';

/** The payer's node may be ahead of ours, and neither client asks again for a payment that is not found. */
const LOOKS = 8;
const PAUSE_MS = 1100;
/** Of a usual publication. Nobody is asked to pay where that would not fit. */
const USUAL_BYTES = 256 * 1024;

const commentFor = (codeHash: Buffer) => `acton-verify:v1:${toHex(codeHash)}`;

export async function quote(till: Till, codeHash: Buffer, client: string): Promise<object> {
    const { wallet } = inboxOf(till);
    // Clients ask for a ticket even when they go on with an earlier payment, whose files may be stored.
    if (!till.ledger.unspentByComment().has(commentFor(codeHash))) {
        till.allowances.requireRoom(client, USUAL_BYTES);
    }
    till.allowances.requireBudget(till.cost);
    await till.requireFunds();
    return {
        status: 'payment_required',
        code_hash: toHex(codeHash),
        network: 'testnet',
        payment_address: formatAddress(wallet, 'testnet'),
        amount_nano: String(till.price),
        comment: commentFor(codeHash),
    };
}

/** Throws unless `given` is the hash of a payment for this code. It may have been spent. */
export async function findTicket(till: Till, given: unknown, codeHash: Buffer): Promise<Payment> {
    const inbox = inboxOf(till);
    if (given === null) {
        throw new HttpError(402, 'no_payment', 'An upload without a key needs the tx_hash of a paid ticket');
    }
    const bytes = decodeBytes(given);
    if (bytes?.length !== 32) {
        throw new HttpError(400, 'payment_tx_hash_invalid', 'tx_hash must be 32 bytes, in hex or base64');
    }
    const found = till.ledger.get(toHex(bytes)) ?? (await lookFor(inbox, toHex(bytes)));
    if (found === undefined) {
        throw new HttpError(402, 'payment_not_found', 'The wallet has had no such transaction of late');
    }
    if (typeof found === 'string') {
        throw new HttpError(402, `payment_${found}`, 'That transaction does not pay a ticket');
    }
    if (found.comment !== commentFor(codeHash)) {
        throw new HttpError(402, 'payment_code_hash_mismatch', 'That payment is not for this code');
    }
    return till.enter(found);
}

async function lookFor(inbox: Inbox, hash: string): Promise<ReturnType<Inbox['byHash']>> {
    for (let look = 0; look < LOOKS && !inbox.byHash(hash); look++) {
        await sleep(look && PAUSE_MS);
        await inbox.refresh().catch((error: unknown) => {
            if (!inbox.byHash(hash)) {
                throw error instanceof VerifierRegistryError
                    ? new HttpError(503, 'payment_recovery_in_progress', 'The payments could not be read')
                    : error;
            }
        });
    }
    return inbox.byHash(hash);
}

function inboxOf({ tickets }: Till): Inbox {
    if (!tickets) {
        const advice = 'Publish on its site, at /upload, or set BLUEPRINT_VERIFY_API_KEY';
        throw new HttpError(403, 'no_tickets', `This service takes no tickets. ${advice}`);
    }
    return tickets;
}
