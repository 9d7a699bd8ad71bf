// The library knows neither the network's name nor the flags, so its errors are finished here.
import { Address } from '@ton/core';
import type { Command } from 'commander';
import { NotDeployedError } from '../../wrappers/common/errors';
import { formatAddress, formatWalletAddress, parseAddress } from '../input/address';
import { type Network, NETWORKS } from '../input/network';
import type { Output } from './output';

const RAW_ADDRESS = /(?<![\w-])(?:0|-1):[0-9a-f]{64}\b/g;

/** One message and no stack trace. */
export function reportFailure(output: Output, error: unknown, command: Command): void {
    const {
        name = 'Error',
        message: raw = String(error),
        field,
        exitCode,
    } = Object(error) as Partial<Error> & Record<string, unknown>;
    const given = String(command.opts().network).trim().toLowerCase();
    const network = output.place?.network ?? NETWORKS.find((each) => each === given);
    const advice = network && error instanceof NotDeployedError ? whereFrom(raw, command, network) : '';
    const message = (network ? withFriendlyAddresses(raw, network, output.place?.wallet) : raw) + advice;
    process.exitCode = (Object(error) as { processExitCode?: number }).processExitCode ?? 1;
    output.note(...`Error: ${message}`.split('\n'));
    output.result({ error: { name, message, field, exitCode } }, []);
}

function withFriendlyAddresses(message: string, network: Network, wallet?: Address): string {
    return message.replace(RAW_ADDRESS, (raw, at: number) => {
        const address = Address.parseRaw(raw);
        const isWallet = wallet?.equals(address) || /\b(admin is|sender) $/.test(message.slice(0, at));
        return (isWallet ? formatWalletAddress : formatAddress)(address, network);
    });
}

/** Names the flag or the variable that gave the address of a missing contract. */
function whereFrom(message: string, command: Command, network: Network): string {
    const option = command.options.find((each) => {
        try {
            return message.includes(
                parseAddress('option', command.getOptionValue(each.attributeName()), network).toRawString(),
            );
        } catch {
            return false;
        }
    });
    const source =
        option && (command.getOptionValueSource(option.attributeName()) === 'env' ? option.envVar : option.long);
    const restart = network === 'local' ? ' A local network starts empty each time, unless it is given --state.' : '';
    return `.\n${source ? `The address is from ${source}, and the` : 'The'} network is ${network}.${restart}`;
}
