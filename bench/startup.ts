import { Cell } from '@ton/core';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createRequest } from '../src/registry/quorum/request';
import { formatRequest } from '../src/registry/quorum/request-file';
import { createKeyFile } from '../src/signer/key-file/key-file';
import { testAddress } from '../tests/support/keys';
import { BUILT_CLI, measureNode } from '../tests/support/startup';
import { table } from './table';

const RUNS = 11;

/** Runs the built command line, so build it first. */
export function benchStartup(): Promise<string> {
    const folder = mkdtempSync(path.join(tmpdir(), 'startup-'));
    const [key, file] = [path.join(folder, 'backend.key'), path.join(folder, 'request.json')];
    const addresses = {
        registry: testAddress('registry'),
        sender: testAddress('sender'),
        target: testAddress('target'),
    };
    const unsigned = formatRequest(
        createRequest({ network: 'local', verifier: 'acme', payload: Cell.EMPTY, ...addresses }),
    );
    const cases = {
        'Node alone': ['--eval', '0'],
        '`--help`': [BUILT_CLI, '--help'],
        '`sign`': [BUILT_CLI, 'sign', file, '--key', key],
    };
    try {
        createKeyFile(key, 'local');
        const rows = Object.entries(cases).map(([name, args]) => {
            const runs = Array.from({ length: RUNS }, () => {
                writeFileSync(file, unsigned);
                return measureNode(args);
            });
            return [name, median(runs.map(({ wallMs }) => wallMs)), median(runs.map(({ cpuMs }) => cpuMs))];
        });
        return Promise.resolve(table(['start to exit', 'wall ms', 'CPU ms'], rows));
    } finally {
        rmSync(folder, { recursive: true });
    }
}

function median(values: number[]): number {
    return Math.round(values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN);
}
