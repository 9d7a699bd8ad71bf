import type { Command } from 'commander';
import { type NetworkOptions, repeated, withWriteOptions, type WriteOptions } from '../../terminal/options';

export interface RootOptions extends NetworkOptions {
    root?: string;
}

export interface TrustOptions {
    trust?: string[];
    minShare?: string;
}

export interface PageOptions {
    start?: string;
    limit?: string;
}

export type RootWriteOptions = RootOptions & WriteOptions;

export interface ValidatorWriteOptions extends RootWriteOptions {
    request?: string;
    verifier?: string;
    sender?: string;
    validFor?: string;
    force?: true;
}

export function withRootOption(command: Command): Command {
    return command.addOption(
        command.createOption('--root <address>', "the validation registry's root").env('VALIDATION_REGISTRY'),
    );
}

export function withTrustOption(command: Command): Command {
    return command
        .option('--trust <validator>', 'count only it and whom its endorsements reach; repeatable', repeated)
        .option('--min-share <share>', 'with --trust: count only validators above this share of trust; 2% if left out');
}

export function withPageOptions(command: Command): Command {
    return command
        .option('--start <number>', 'where the page starts, as the page before says')
        .option('--limit <number>', 'how many to show: 50 if left out, 500 at most');
}

/** The options of a write that a wallet pays for, or that a staked verifier signs. */
export function withValidatorWriteOptions(command: Command): Command {
    return withRootOption(withWriteOptions(command))
        .option('--request <file>', "pay nothing, and write a request for a staked verifier's quorum to sign")
        .option('--verifier <name>', 'with --request: the staked verifier')
        .option('--sender <address>', "with --request: the wallet that will send it; the verifier's admin if left out")
        .option('--valid-for <time>', 'with --request: 10m if left out')
        .option('--force', 'with --request: replace the file even if it holds something else');
}
