import type { RecordKind } from '../../../wrappers/validation/constants';
import { addCosts, costLines } from '../../chain/outcome/cost';
import { runPayingCommand } from '../../chain/write/paying-command';
import { reportLines, type WriteReport } from '../../chain/outcome/report';
import { formatAddress, parseAddress } from '../../input/address';
import { formatKey } from '../../input/bytes';
import { readInputFile } from '../../input/files/read';
import type { Output } from '../../terminal/output';
import { parseProjectFile } from '../model/project-file';
import { formatPlace } from '../model/wording';
import { walletWrite } from '../operations/intent';
import { resolveRecord } from '../operations/names';
import { acceptOwnership, offerOwnership } from '../operations/ownership';
import { planPublication } from '../operations/publish';
import type { RootWriteOptions } from './options';
import { connectToRoot } from './place';
import { writeAsWallet } from './writing';

export async function publish(
    output: Output,
    file: string,
    options: RootWriteOptions & { project?: string },
): Promise<void> {
    const wanted = readInputFile(file, parseProjectFile);
    const place = await connectToRoot(options);
    const { network, reader } = place;
    const chosen =
        options.project === undefined ? undefined : await resolveRecord(place, '--project', options.project, 'project');
    const nameOf = (kind: RecordKind, key: bigint) => ({
        key: formatKey(key),
        address: formatAddress(reader.registry.record(kind, key).address, network),
    });

    await runPayingCommand(output, place, options, async (perform, { payer, note }) => {
        const author = { address: payer.address, verifierId: null };
        const plan = await planPublication({ ...place, author, note }, wanted, chosen);
        const reports: WriteReport[] = [];
        for (const intent of plan.intents) {
            const write = walletWrite(reader.registry.address, network, intent);
            const report = await perform(write).catch((error: unknown) => {
                if (!options.dryRun && reports.some(({ paid }) => paid !== 'never')) {
                    note('The writes before this one stand. Run the same command again to go on from here.');
                }
                throw error;
            });
            reports.push(report);
            if (report.status === 'prepared') {
                note('Without emulation, a dry run stops at the first write: the later ones depend on what it does.');
                break;
            }
        }
        const writes = reports.filter(({ status }) => status !== 'unchanged');
        const project = nameOf('project', plan.project);
        const deployments = plan.deployments.map(({ key, change }) => ({
            ...nameOf('deployment', key),
            of: formatPlace(change.profile),
        }));
        const status = writes.at(-1)?.status ?? 'unchanged';
        const unchanged = reports.length - writes.length;
        output.result({ status, project, deployments, writes, unchanged }, [
            ...publicationLines(writes, unchanged),
            `Project: ${project.address}`,
            ...deployments.map(({ address, of }) => `Deployment: ${address} for ${of}`),
        ]);
    });
}

export async function offer(output: Output, name: string, wallet: string, options: RootWriteOptions): Promise<void> {
    const place = await connectToRoot(options);
    const heir = parseAddress('wallet', wallet, place.network);
    const project = await resolveRecord(place, 'project', name, 'project');
    await writeAsWallet(output, place, options, offerOwnership(project, heir));
}

export async function accept(output: Output, name: string, options: RootWriteOptions): Promise<void> {
    const place = await connectToRoot(options);
    const project = await resolveRecord(place, 'project', name, 'project');
    await writeAsWallet(output, place, options, acceptOwnership(project));
}

function publicationLines(writes: WriteReport[], unchanged: number): string[] {
    if (writes.length === 0) {
        return ['The registry already agrees with the file. Nothing was sent.'];
    }
    if (writes[0]?.status === 'prepared') {
        return reportLines(writes[0]);
    }
    const earlier = writes.filter(({ paid }) => paid === 'earlier').length;
    return [
        ...writes.flatMap((write) => reportLines(write).slice(0, 1)),
        `Writes: ${writes.length}${earlier > 0 ? `, ${earlier} of them paid for by an earlier run` : ''}. Unchanged: ${unchanged}.`,
        ...costLines('Cost', addCosts(writes.map(({ cost }) => cost))),
        ...(writes.every(({ paid }) => paid === 'never') ? ['This was only emulated. Nothing was sent.'] : []),
    ];
}
