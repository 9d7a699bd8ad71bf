import { type Address, Cell, type StateInit } from '@ton/core';
import { explainRegistryCode } from '../../../wrappers/registry/exit-codes';
import { buildIncomingMessage } from '../../../wrappers/registry/incoming';
import { VerifierRegistry, type VerifierRegistryConfig } from '../../../wrappers/VerifierRegistry';
import { isActive } from '../../chain/node/connection';
import { keptByFirst } from '../../chain/outcome/cost';
import { formatTon, type Outcome, refusedBy } from '../../chain/outcome/outcome';
import type { Trace } from '../../chain/outcome/trace';
import type { Write } from '../../chain/write/write';
import { checkMainnetStake } from './stake';
import { doubtAbout, readProvenance } from './status';

/** Deploys a registry, whose address follows from `config`. What gas leaves of `reserve` pays its rent. */
export function deployRegistry(config: VerifierRegistryConfig, reserve: bigint): Write & { address: Address } {
    const { address, init } = VerifierRegistry.createFromConfig(config);
    return {
        address,
        id: `deploy ${address.toRawString()}`,
        async prepare({ client, network }) {
            if (network === 'mainnet') {
                checkMainnetStake(config.stake);
            }
            return (await isActive(client, address))
                ? { unchanged: 'This registry is already deployed.' }
                : { to: address, value: reserve, body: Cell.EMPTY, init };
        },
        keptAs: keptByFirst('rent'),
        judge: (trace) =>
            judgeAtRegistry(trace, `The registry is deployed, with a stake of ${formatTon(config.stake)}.`),
    };
}

/** Deploys a contract that believes `registry`. `risk` says what a registry with other code could do to it. */
export function deployReceiver(
    { address, init }: { address: Address; init?: StateInit },
    registry: Address,
    reserve: bigint,
    { name, risk }: { name: string; risk: string },
): Write & { address: Address } {
    return {
        address,
        id: `deploy ${address.toRawString()}`,
        async prepare({ client, note }) {
            if (await isActive(client, address)) {
                return { unchanged: `This ${name} is already deployed.` };
            }
            const doubt = doubtAbout(await readProvenance(client, registry));
            if (doubt) {
                note(`Warning: ${doubt}. ${risk}.`);
            }
            return { to: address, value: reserve, body: Cell.EMPTY, init };
        },
        keptAs: keptByFirst('rent'),
        judge: (trace) => judgeAtRegistry(trace, `The ${name} is deployed.`),
    };
}

export function topUpRegistry(registry: Address, value: bigint): Write {
    return {
        id: `top-up ${registry.toRawString()} ${value}`,
        async prepare({ client, note }) {
            const doubt = doubtAbout(await readProvenance(client, registry));
            if (doubt) {
                note(`Warning: ${doubt}.`);
            }
            return { to: registry, value, body: buildIncomingMessage({ kind: 'topUp' }) };
        },
        keptAs: keptByFirst('rent'),
        judge: (trace) =>
            judgeAtRegistry(
                trace,
                `${formatTon(value)}, less gas, is added to the rent reserve, and cannot be withdrawn.`,
            ),
    };
}

/** For a write that is done once the registry has taken it. */
export function judgeAtRegistry(trace: Trace, summary: string): Outcome {
    return trace.exitCode === 0
        ? { status: 'delivered', summary }
        : refusedBy('The registry', trace, explainRegistryCode);
}
