import { loadEmulator } from '../../chain/emulate';
import { runPayingCommand } from '../../chain/paying-command';
import { reportLines } from '../../chain/report';
import { formatAddress, parseAddress } from '../../input/address';
import { parsePositiveTon } from '../../input/amount';
import { toHex } from '../../input/bytes';
import { unusedSettings } from '../../input/no-effect';
import { parseSalt } from '../../input/texts';
import type { RegistryOptions, SignerOptions } from '../../registry/commands/options';
import { connectToRegistry } from '../../registry/commands/registry-address';
import { chooseCollector } from '../../registry/commands/signers';
import type { WriteOptions } from '../../terminal/options';
import { fieldLines, type Output } from '../../terminal/output';
import { buildWithBlueprint } from '../build/blueprint';
import { compilerName } from '../model/manifest';
import { DEFAULT_SOURCES_RESERVE, deploySourcesRegistry } from '../operations/deploy';
import { publishSources, readPublisher, requireRunning } from '../operations/publish';
import type { PlaceOptions, StoreOptions } from './options';
import { backendMs, connectToSources, storeOf } from './place';

export async function deploy(
    output: Output,
    options: RegistryOptions & WriteOptions & { reserve?: string; salt: string },
): Promise<void> {
    const { registry: verifierRegistry, ...connection } = connectToRegistry(options);
    const reserve =
        options.reserve === undefined ? DEFAULT_SOURCES_RESERVE : parsePositiveTon('--reserve', options.reserve);
    const deployment = deploySourcesRegistry({ verifierRegistry, salt: parseSalt(options.salt) }, reserve);
    const sourcesRegistry = formatAddress(deployment.address, connection.network);
    await runPayingCommand(output, connection, options, async (perform) => {
        const report = await perform(deployment);
        output.result({ ...report, sourcesRegistry }, [...reportLines(report), `Sources registry: ${sourcesRegistry}`]);
    });
}

type PublishOptions = PlaceOptions &
    WriteOptions &
    SignerOptions &
    StoreOptions & { verifier: string; address?: string; replace?: true };

export async function publish(output: Output, name: string, options: PublishOptions): Promise<void> {
    const { sourcesRegistry, ...connection } = connectToSources(options);
    const { network } = connection;
    const { verifier, replace, dryRun, kubo } = options;
    const address = options.address === undefined ? undefined : parseAddress('--address', options.address, network);
    output.note(...unusedSettings({ '--kubo': dryRun && kubo }, 'a dry run pins nothing'));
    const store = storeOf({ ...options, kubo: dryRun ? undefined : kubo });
    const collect = chooseCollector(output, options, network, backendMs());

    output.note(`Building ${name} with Blueprint…`);
    const building = buildWithBlueprint(process.cwd(), name);
    // The wallet's key is derived and the verifier is read meanwhile. If those fail, their error is the one to show.
    building.catch(() => undefined);
    await runPayingCommand(output, connection, options, async (perform) => {
        await Promise.all([readPublisher(connection, { sourcesRegistry, verifier }), loadEmulator()]);
        const { bundle, codeHash } = await building;
        output.note(`${compilerName(bundle)} gives the code hash ${toHex(codeHash)}.`);
        if (address) {
            await requireRunning(connection, address, codeHash);
        }
        const publisher = { network, sourcesRegistry, verifier, store, collect };
        const report = await perform(publishSources(publisher, { bundle, codeHash, address, replace }));
        const hint = report.status === 'unchanged' ? ['Give --replace to replace them.'] : [];
        const lines = [...reportLines(report), ...hint, ...fieldLines({ 'Code hash': toHex(codeHash) })];
        output.result({ ...report, codeHash: toHex(codeHash) }, lines);
    });
}
