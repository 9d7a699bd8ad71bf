import { fromNano } from '@ton/core';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { connect } from '../../chain/node/connection';
import { formatAddress, formatWalletAddress, parseAddress } from '../../input/address';
import { parseTon } from '../../input/amount';
import type { NetworkOptions } from '../../terminal/options';
import { fieldLines, type Output } from '../../terminal/output';
import { DEFAULT_GRANT } from '../faucet';
import { askFaucet } from '../faucet-client';

export async function faucet(
    output: Output,
    to: string,
    ton: string | undefined,
    options: NetworkOptions,
): Promise<void> {
    const { network, endpoint } = connect({ network: options.network ?? 'local', endpoint: options.endpoint });
    if (network !== 'local') {
        throw new InvalidInputError('--network', `is ${network}, and only a local network has this faucet`);
    }
    const recipient = parseAddress('address', to, network);
    const amount = ton === undefined ? DEFAULT_GRANT : parseTon('amount', ton);
    const balance = await askFaucet(endpoint, recipient, amount);
    const address = formatAddress(recipient, network);
    output.result(
        { address, amount, balance },
        fieldLines({
            Address: formatWalletAddress(recipient, network),
            Sent: `${fromNano(amount)} TON`,
            Balance: `${fromNano(balance)} TON`,
        }),
    );
}
