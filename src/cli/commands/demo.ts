import { runRegistryDemo } from '../../demo/registry';
import type { Output } from '../output';

export async function demo(output: Output): Promise<void> {
    const lines: string[] = [];
    await runRegistryDemo((text) => lines.push(...text.split('\n')));
    output.result({ lines }, lines);
}
