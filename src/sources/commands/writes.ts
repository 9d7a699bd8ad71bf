import { VerifierRegistryError } from '../../../wrappers/common/errors';
import type { SourceRecord } from '../../../wrappers/SourceItem';
import { loadEmulator } from '../../chain/emulator/fork';
import { remembering } from '../../chain/node/connection';
import { requireNetwork } from '../../chain/node/identity';
import { reportLines } from '../../chain/outcome/report';
import { runPayingCommand } from '../../chain/write/paying-command';
import { findingLine, gradeOf, whyMatchesOnly } from '../../compilers/examine/grade';
import { parseRelease } from '../../compilers/settings';
import { parseAddress } from '../../input/address';
import { toHex } from '../../input/bytes';
import { unusedSettings } from '../../input/no-effect';
import { deployCommand } from '../../registry/commands/deploy-receiver';
import type { SignerOptions } from '../../registry/commands/options';
import { chooseCollector } from '../../registry/commands/signers';
import type { WriteOptions } from '../../terminal/options';
import type { Output } from '../../terminal/output';
import { checkVoucher } from '../compile/check';
import { DEFAULT_SOURCES_RESERVE, deploySourcesRegistry } from '../operations/deploy';
import { publishSources, readPublisher } from '../operations/publish';
import { buildProject } from '../projects/project';
import { codeHashAt } from '../model/code-hash';
import { buildName } from '../reader/bundle';
import type { GradeOptions, PlaceOptions, StoreOptions } from './options';
import { backendMs, connectToSources, contentOf, storeOf } from './place';

export const deploy = deployCommand(deploySourcesRegistry, {
    reserve: DEFAULT_SOURCES_RESERVE,
    label: 'Sources registry',
    field: 'sourcesRegistry',
});

type PublishOptions = PlaceOptions &
    WriteOptions &
    SignerOptions &
    GradeOptions &
    StoreOptions & { verifier: string; contract?: string; compiler?: string; address?: string; replace?: true };

export async function publish(output: Output, names: string[], options: PublishOptions): Promise<void> {
    const { sourcesRegistry, ...connection } = remembering(connectToSources(options));
    const { network } = connection;
    const { verifier, replace, dryRun, kubo } = options;
    const address = options.address === undefined ? undefined : parseAddress('--address', options.address, network);
    output.note(...unusedSettings({ '--kubo': dryRun && kubo }, 'a dry run pins nothing'));
    const store = storeOf({ ...options, kubo: dryRun ? undefined : kubo });
    const collect = chooseCollector(output, options, network, backendMs());

    const release = options.compiler === undefined ? undefined : parseRelease('--compiler', options.compiler.trim());
    const wish = (wanted?: Buffer) => ({ names, contract: options.contract, release, wanted });
    const building = Promise.resolve(address && codeHashAt(connection.client, address)).then((wanted) =>
        buildProject(process.cwd(), wish(wanted), (line) => output.note(line)),
    );
    // The wallet's key is derived and the verifier is read meanwhile. If those fail, their error is the one to show.
    building.catch(() => undefined);
    await runPayingCommand(output, connection, options, async (perform) => {
        // A registry that is missing would hide a wrong network. The write gives the warnings.
        const read = requireNetwork(connection, () => undefined).then(() =>
            readPublisher(connection, { sourcesRegistry, verifier }),
        );
        await Promise.all([read, loadEmulator()]);
        const { bundle, findings, codeHash } = await building;
        output.note(`${buildName(bundle)} gives the code hash ${toHex(codeHash)}.`);
        const grade = gradeOf({ findings });
        if (grade !== 'verified' && !options.allowMatchesOnly) {
            const otherwise =
                'Nothing was paid. If the backends allow it, --allow-matches-only publishes them with that grade';
            throw new VerifierRegistryError(`${whyMatchesOnly(findings)}\n${otherwise}`);
        }
        output.note(...findings.map((finding) => `Warning: ${findingLine(finding)}.`));
        const check = (record: SourceRecord) => checkVoucher(contentOf(options, network), record, {});
        const publisher = { network, sourcesRegistry, verifier, store, collect, check };
        const report = await perform(publishSources(publisher, { bundle, codeHash, grade, address, replace }));
        const hint = report.status === 'unchanged' ? ['Give --replace to replace them.'] : [];
        const lines = [
            ...reportLines(report),
            ...hint,
            `Code hash: ${toHex(codeHash)}`,
            `Grade of these sources: ${grade}`,
        ];
        output.result({ ...report, codeHash: toHex(codeHash), grade, findings }, lines);
    });
}
