// The options of `sources serve --open`.
import { InvalidInputError } from '../../../wrappers/common/errors';
import { connect } from '../../chain/node/connection';
import { MIB } from '../../compilers/limits';
import { parseAddress } from '../../input/address';
import { parsePositiveTon } from '../../input/amount';
import { parseHttpUrl } from '../../input/host';
import type { Network } from '../../input/network';
import { unusedSettings } from '../../input/no-effect';
import { checkInRange } from '../../input/range';
import type { Output } from '../../terminal/output';
import type { ServiceOptions } from '../site/server';

export interface OpenOptions {
    open?: true;
    price?: string;
    space?: string;
    dailyBudget?: string;
    ticketWallet?: string;
    ticketEndpoint?: string;
    trustProxy?: string[];
}

const MAX_SPACE_MIB = 1_000_000;

export function openingOf(output: Output, options: OpenOptions, network: Network): ServiceOptions['open'] {
    const { open, price, space, dailyBudget, ticketWallet, ticketEndpoint, trustProxy } = options;
    const ofTestnet = { '--ticket-wallet': ticketWallet, '--ticket-endpoint': ticketEndpoint };
    if (!open) {
        const all = { '--price': price, '--space': space, '--daily-budget': dailyBudget, '--trust-proxy': trustProxy };
        output.note(...unusedSettings({ ...all, ...ofTestnet }, '--open is not given'));
        return undefined;
    }
    if (network !== 'mainnet') {
        output.note(...unusedSettings(ofTestnet, "off mainnet, tickets are paid to the service's own wallet"));
    }
    return {
        price: parsePositiveTon('--price', price ?? '0.1'),
        spaceBytes: checkInRange('--space', Number(space ?? 1024), 1, MAX_SPACE_MIB) * MIB,
        dailyBudget: dailyBudget === undefined ? undefined : parsePositiveTon('--daily-budget', dailyBudget),
        testnet: network === 'mainnet' ? testnetOf(options) : undefined,
        trustedProxies: trustProxy,
    };
}

function testnetOf({ dailyBudget, ticketWallet, ticketEndpoint }: OpenOptions) {
    if ([dailyBudget, ticketWallet, ticketEndpoint].every((given) => given === undefined)) {
        return undefined;
    }
    if (dailyBudget === undefined) {
        throw new InvalidInputError(
            '--daily-budget',
            'is needed, since tickets are paid in test coins and cost you TON',
        );
    }
    if (ticketWallet === undefined) {
        throw new InvalidInputError(
            '--ticket-wallet',
            'is needed: a wallet of yours on testnet, where tickets are paid',
        );
    }
    const endpoint = ticketEndpoint && parseHttpUrl('--ticket-endpoint', ticketEndpoint).href;
    // Toncenter's keys are each for one network.
    const testnet = connect({ network: 'testnet', endpoint }, { TONCENTER_API_KEY: process.env.TICKET_API_KEY });
    return { ...testnet, wallet: parseAddress('--ticket-wallet', ticketWallet, 'testnet') };
}
