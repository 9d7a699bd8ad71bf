import type { Output } from '../../terminal/output';
import { mergeRequestFiles, saveRequestFile } from './request-files';
import { showRequest } from './request-view';
import type { Payloads } from './system';

export async function merge(
    payloads: Payloads[],
    output: Output,
    file: string,
    copies: [string, ...string[]],
    options: { force?: true },
): Promise<void> {
    const saved = await saveRequestFile(file, mergeRequestFiles(copies), options.force);
    output.note(`Wrote ${file}.`);
    showRequest(payloads, output, saved, { file });
}
