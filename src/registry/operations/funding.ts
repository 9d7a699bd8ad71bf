import { type Address, Cell } from '@ton/core';
import { explainRegistryCode } from '../../../wrappers/registry/exit-codes';
import { buildIncomingMessage } from '../../../wrappers/registry/incoming';
import { VerifierRegistry, type VerifierRegistryConfig } from '../../../wrappers/VerifierRegistry';
import { isActive } from '../../chain/connection';
import { keptByFirst } from '../../chain/cost';
import { formatTon, type Outcome, refusedBy } from '../../chain/outcome';
import type { Trace } from '../../chain/trace';
import type { Write } from '../../chain/write';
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
