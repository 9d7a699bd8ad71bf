import type { Address } from '@ton/core';
import { runPayingCommand } from '../../chain/write/paying-command';
import { reportLines } from '../../chain/outcome/report';
import type { Write } from '../../chain/write/write';
import { formatAddress } from '../../input/address';
import { parsePositiveTon } from '../../input/amount';
import { parseSalt } from '../../input/texts';
import type { WriteOptions } from '../../terminal/options';
import type { Output } from '../../terminal/output';
import type { RegistryOptions } from './options';
import { connectToRegistry } from './registry-address';

/** The `deploy` of a system that is built on the registry. `label` and `field` name its address in text and in JSON. */
export function deployCommand(
    deploy: (config: { verifierRegistry: Address; salt: bigint }, reserve: bigint) => Write & { address: Address },
    { reserve: defaultReserve, label, field }: { reserve: bigint; label: string; field: string },
): (output: Output, options: RegistryOptions & WriteOptions & { reserve?: string; salt: string }) => Promise<void> {
    return async (output, options) => {
        const { registry: verifierRegistry, ...connection } = connectToRegistry(options);
        const reserve = options.reserve === undefined ? defaultReserve : parsePositiveTon('--reserve', options.reserve);
        const deployment = deploy({ verifierRegistry, salt: parseSalt(options.salt) }, reserve);
        const address = formatAddress(deployment.address, connection.network);
        await runPayingCommand(output, connection, options, async (perform) => {
            const report = await perform(deployment);
            output.result({ ...report, [field]: address }, [...reportLines(report), `${label}: ${address}`]);
        });
    };
}
