import type { Output } from '../../terminal/output';
import { mergeRequestFiles, saveRequestFile } from './request-files';
import { showRequest } from './request-view';

export async function merge(
    output: Output,
    file: string,
    copies: [string, ...string[]],
    options: { force?: true },
): Promise<void> {
    const saved = await saveRequestFile(file, mergeRequestFiles(copies), options.force);
    output.note(`Wrote ${file}.`);
    showRequest(output, saved, { file });
}
