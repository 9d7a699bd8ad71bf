import { spawnSync } from 'node:child_process';
import path from 'node:path';

export const BUILT_CLI = path.join(__dirname, '../../dist/src/cli/main.js');
const REPORTER = path.join(__dirname, '../fixtures/report-usage.cjs');

/** Runs Node with an empty environment, and says what the process cost and which modules it loaded. */
export function measureNode(args: string[]): { wallMs: number; cpuMs: number; modules: string[] } {
    const start = performance.now();
    const { status, output } = spawnSync(process.execPath, ['--require', REPORTER, ...args], {
        env: {},
        encoding: 'utf8',
        stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    });
    const wallMs = performance.now() - start;
    if (status !== 0) {
        throw new Error(`node ${args.join(' ')} failed: ${output[2]}`);
    }
    return { wallMs, ...(JSON.parse(output[3] ?? '') as { cpuMs: number; modules: string[] }) };
}
