// How a system that is built on the registry joins its command line. The registry knows none of them by name.
import type { Address } from '@ton/core';
import type { Command } from 'commander';
import type { Network } from '../../input/network';
import { lazyAction } from '../../terminal/command';
import type { ListenOptions } from '../../terminal/options';
import type { Output } from '../../terminal/output';
import type { CosignerOptions } from '../cosigner/options';
import type { Receiving } from '../operations/forward';
import type { SigningRequest } from '../quorum/request';

export interface System {
    /** The word that `demo` takes for it. */
    name: string;
    addCommands(program: Command): void;
    /** These two load their code only when it is needed, which keeps `--help` quick. */
    loadPayloads(): Promise<Payloads>;
    loadDemo(): Promise<Demo>;
    policy?: BuiltInPolicy;
}

/** A policy that `cosigner` runs in place of the operator's module. */
export interface BuiltInPolicy {
    /** The option that chooses it, without its dashes. */
    option: string;
    addOptions(cosigner: Command): void;
    /** Warnings of its other options, for when it is not chosen. */
    unusedOptions(options: object): string[];
    load(options: object, place: { network: Network; registry: Address }): Promise<LoadedPolicy>;
}

export interface LoadedPolicy extends Pick<CosignerOptions, 'policy' | 'policyTimeoutMs'> {
    /** What it signs, for the operator to read. */
    summary: string;
}

/** What a system knows of the messages that the registry forwards to its contracts. */
export interface Payloads extends Receiving {
    /** What a request's payload says, so that a signer can read it. Throws `MalformedCellError` for another's. */
    describe(request: SigningRequest): DescribedPayload;
}

export interface DescribedPayload {
    /** For people, such as "To a sources registry". */
    label: string;
    /** Its name in the JSON result. */
    field: string;
    value: object;
}

export type Demo = (output: Output, options: ListenOptions & { serve?: true }) => Promise<void>;

/** As `lazyAction`, for an action that takes the systems' payloads before its other arguments. */
export function payloadAction<Args extends unknown[]>(
    systems: System[],
    load: () => Promise<(payloads: Payloads[], output: Output, ...args: Args) => void | Promise<void>>,
): ReturnType<typeof lazyAction<Args>> {
    return lazyAction(async () => {
        const [action, payloads] = await Promise.all([load(), Promise.all(systems.map((each) => each.loadPayloads()))]);
        return (output, ...args: Args) => action(payloads, output, ...args);
    });
}
