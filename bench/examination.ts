// Every compilation has a process of its own, so each run here has too, and nothing is warm.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import type { Build } from '../src/compilers/adapter';
import { examine } from '../src/compilers/examine/examine';
import { adapterOf, libraryOf } from '../src/compilers/languages';
import { table } from './table';

const RUNS = 5;
const BUILDS: Record<string, Build> = {
    'the verifier registry, in FunC': {
        language: 'func',
        release: '0.4.6',
        targets: ['contracts/verifier-registry/main.fc'],
    },
    'Tally, in Tolk': { language: 'tolk', release: '1.4.2', entrypoint: 'contracts/examples/tally.tolk' },
    'Tally, in Tact': {
        language: 'tact',
        release: '1.6.13',
        entrypoint: 'contracts/examples/tally.tact',
        contract: 'Tally',
        options: {},
    },
};

export function benchExamination(): string {
    const rows = Object.keys(BUILDS).map((name) => {
        const once = () => execFileSync(process.execPath, ['-r', 'ts-node/register/transpile-only', __filename, name]);
        const runs = Array.from({ length: RUNS }, () => JSON.parse(once().toString()) as number[]);
        const [compiling = NaN, examining = NaN] = [0, 1].map(
            (part) => runs.map((run) => run[part] as number).sort((a, b) => a - b)[RUNS >> 1],
        );
        return [name, Math.round(compiling), Math.round(examining), `${((100 * examining) / compiling).toFixed(1)}%`];
    });
    return table(['grading', 'compiling, ms', 'examining, ms', 'added'], rows);
}

async function timeOnce(build: Build): Promise<number[]> {
    const files = readdirSync('contracts', { recursive: true, encoding: 'utf8' })
        .filter((name) => name.includes('.'))
        .map((name) => ({ filename: `contracts/${name}`, content: readFileSync(`contracts/${name}`, 'utf8') }));
    const adapter = adapterOf(build.language);
    const tools = adapter.find(build.release, '.');
    const started = performance.now();
    const emitted = await adapter.compile(tools, build, files);
    if ('error' in emitted) {
        throw new Error(emitted.error);
    }
    const compiled = performance.now();
    const used = files.filter(({ filename }) => emitted.used.includes(filename));
    const [finding] = examine(build, used, emitted, libraryOf(build.language, tools)).findings;
    if (finding) {
        throw new Error(finding.reason);
    }
    return [compiled - started, performance.now() - compiled];
}

if (require.main === module) {
    void timeOnce(BUILDS[process.argv[2] ?? ''] as Build).then((times) => console.log(JSON.stringify(times)));
}
