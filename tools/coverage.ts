// Fails unless the tests run every TVM instruction of the contracts, and every line and branch of the wrappers.
// Arguments go to Jest.
import { Cell } from '@ton/core';
import { collectAsmCoverage, generateCoverageSummary, generateHtmlReport, Line } from '@ton/sandbox';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { compileAll, scratchFolder, writeBuilds } from './builds';
import { FAMILIES } from './families';
import { ROOT } from './func';

const REPORTS = path.join(ROOT, 'coverage');
const MAX_LISTED = 20;

/** What tests/support/vm-logs.ts has kept of the runs of this code. */
function logsOf(code: Cell, folder: string): string[] {
    return readdirSync(folder)
        .filter((file) => file.startsWith(code.hash().toString('hex')))
        .map((file) => readFileSync(path.join(folder, file), 'utf8'));
}

/** The disassembler reads a constant in a cell of its own, such as a reply's text, as if it were instructions. */
function withoutData(lines: readonly Line[]): Line[] {
    let closingBrace: string | undefined;
    return lines.filter(({ line }) => {
        if (closingBrace !== undefined && line !== closingBrace) {
            return false;
        }
        closingBrace = /^( *)PUSHREF(?:SLICE)? \{$/.exec(line)?.[1]?.concat('}');
        return true;
    });
}

/** Writes and prints the contract's report. -> whether every instruction ran */
function reportContract(name: string, code: Cell, logs: string[]): boolean {
    const coverage = { code, lines: withoutData(collectAsmCoverage(code, logs.join('')).lines) };
    writeFileSync(path.join(REPORTS, `${name}.html`), generateHtmlReport(coverage));
    const { coveredLines, totalLines } = generateCoverageSummary(coverage);
    console.log(`${name}: ${coveredLines} of ${totalLines} instructions ran; see coverage/${name}.html`);
    coverage.lines
        .flatMap(({ line, info }, index) => (info.$ === 'Uncovered' ? [`  line ${index + 1}: ${line.trim()}`] : []))
        .slice(0, MAX_LISTED)
        .forEach((line) => console.log(line));
    return coveredLines === totalLines;
}

function noSuchContract(name: string): never {
    throw new Error(`tools/families.ts names ${name}, which is neither in wrappers nor in tests/fixtures`);
}

async function main(jestArguments: string[]): Promise<void> {
    rmSync(REPORTS, { recursive: true, force: true });
    mkdirSync(REPORTS);
    const scratch = scratchFolder('coverage');
    const codes = await compileAll('current');
    writeBuilds(scratch, 'current', codes);

    const projects = ['--selectProjects', 'func-current', 'typescript'];
    const jest = spawnSync(
        process.execPath,
        [require.resolve('jest/bin/jest'), ...projects, '--coverage', ...jestArguments],
        { cwd: ROOT, stdio: 'inherit', env: { ...process.env, CONTRACT_BUILDS: scratch, VM_LOGS: scratch } },
    );

    const failures = jest.status === 0 ? [] : ['a test failed, or the wrappers are not fully covered'];
    for (const { contracts } of FAMILIES) {
        const members = contracts.map((name) => ({ name, code: codes.get(name) ?? noSuchContract(name) }));
        // A library function that is compiled to the same cell in two contracts counts wherever it ran.
        const logs = members.flatMap(({ code }) => logsOf(code, scratch));
        for (const { name, code } of members) {
            if (!reportContract(name, code, logs)) {
                failures.push(`${name} has instructions that no test runs`);
            }
        }
    }
    failures.forEach((failure) => console.error(`The coverage gate failed: ${failure}.`));
    process.exitCode = failures.length > 0 ? 1 : 0;
}

void main(process.argv.slice(2));
