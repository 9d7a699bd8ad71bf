import { formatTon } from '../../chain/outcome/outcome';
import type { Funds, RegistryStatus } from './status';

/** A registry's status as people read it, by label. */
export function statusFields(status: RegistryStatus): Record<string, string> {
    const matches = (isMatch: boolean) => `${isMatch ? 'matches' : 'does NOT match'} this release`;
    return {
        Code: `${matches(status.releasedCode)} (hash ${status.codeHash})`,
        Address: matches(status.releasedAddress),
        Verifiers: String(status.verifiers),
        Balance: formatTon(status.balance),
        ...(status.funds
            ? fundsFields(status.funds)
            : { Stake: 'unknown: like the original TEP-91 contract, this one has no getter for it' }),
    };
}

function fundsFields({ stake, staked, reserve, shortfall, rentPerYear, yearsLeft }: Funds): Record<string, string> {
    const rent = `${formatTon(rentPerYear)} a year, with ${yearsLeft} years left at today's size and prices`;
    return {
        Stake: `${formatTon(stake)} each, ${formatTon(staked)} in all`,
        ...(shortfall > 0n ? { Shortfall: formatTon(shortfall) } : { Reserve: formatTon(reserve) }),
        Rent: yearsLeft === null ? 'free' : rent,
    };
}
