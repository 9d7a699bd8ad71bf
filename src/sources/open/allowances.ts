// How much strangers may have of the operator's disk and money, together and each.
import { unixTime } from '../../../wrappers/common/time';
import { MIB } from '../../compilers/limits';
import { HttpError } from '../../web/http';
import { DAY_SECONDS, type Ledger, sum } from './ledger';

export interface Limits {
    /** For all that strangers ever publish. */
    spaceBytes: number;
    /** The nanotons that tickets may cost the wallet in any 24 hours. No limit if left out. */
    dailyBudget?: bigint;
}

const CLIENT_A_DAY = { texts: 20, bytes: 16 * MIB };

export class Allowances {
    /** Only in memory, so that no visitor's address is written down. */
    private uses: { client: string; time: number; bytes: number }[] = [];

    constructor(
        private readonly ledger: Ledger,
        private readonly limits: Limits,
    ) {}

    hasSpace(bytes: number): boolean {
        return this.ledger.bytesUsed() + bytes <= this.limits.spaceBytes;
    }

    /** `withPromised` adds what others have been asked to pay for. */
    requireRoom(client: string, bytes: number, withPromised = bytes): void {
        if (!this.hasSpace(withPromised)) {
            throw new HttpError(507, 'no_space', 'This service has no room for more sources. Tell its operator');
        }
        this.uses = this.uses.filter(({ time }) => time > unixTime() - DAY_SECONDS);
        const own = this.uses.filter((use) => use.client === client).map((use) => use.bytes);
        if (own.length >= CLIENT_A_DAY.texts || sum(own) + bytes > CLIENT_A_DAY.bytes) {
            throw new HttpError(429, 'daily_share', 'Your network has had its share for today. Try again tomorrow');
        }
    }

    takeRoom(client: string, bytes: number): void {
        this.requireRoom(client, bytes);
        this.uses.push({ client, time: unixTime(), bytes });
    }

    requireBudget(amount: bigint): void {
        const { dailyBudget } = this.limits;
        if (dailyBudget !== undefined && this.ledger.chargedInLastDay() + amount > dailyBudget) {
            const advice = 'Try again tomorrow, or publish on its site and pay there';
            throw new HttpError(429, 'daily_budget', `This service has spent its daily budget for tickets. ${advice}`);
        }
    }
}
