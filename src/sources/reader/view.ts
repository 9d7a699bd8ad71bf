// A voucher as plain values and in words, for the commands and the pages.
import { formatAddress } from '../../input/address';
import { formatKey } from '../../input/bytes';
import type { Network } from '../../input/network';
import type { Voucher } from './reader';

export interface VoucherView extends Pick<Voucher, 'name' | 'standing' | 'url'> {
    verifierId: string;
    admin: string | null;
}

export const STANDINGS: Record<Voucher['standing'], string> = {
    registered: 'staked in the verifier registry',
    left: 'has left the verifier registry',
    replaced: 'an earlier holder of this name, not the verifier that has it now',
};

export function viewOf({ name, verifierId, admin, standing, url }: Voucher, network: Network): VoucherView {
    return { name, verifierId: formatKey(verifierId), admin: admin && formatAddress(admin, network), standing, url };
}
