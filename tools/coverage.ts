// Fails unless the tests run every TVM instruction of the contracts, and every line and branch of the wrappers.
// `--family validation` checks only that family's contracts. Other arguments go to Jest.
import { Cell } from '@ton/core';
import { collectAsmCoverage, generateCoverageSummary, generateHtmlReport, Line } from '@ton/sandbox';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { compileAll, scratchFolder, writeBuilds } from './builds';
import { FAMILIES, Family } from './families';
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

/**
 * The collector takes the `} {` between two branches for an instruction. And where a cell is entered straight from
 * the start of another, it credits the first instruction's runs to the second, which cannot run without it.
 */
function withBranchesMended(lines: Line[]): Line[] {
    const mended = lines.map(({ line, info }, index) => {
        const [previous, next] = [lines[index - 1], lines[index + 1]];
        const isMiscredited = info.$ === 'Uncovered' && previous?.line.endsWith('{') && next?.info.$ === 'Covered';
        return { line, info: isMiscredited && !line.endsWith('{') ? next.info : info };
    });
    return mended.filter(({ line }) => line.trim() !== '} {');
}

/** Writes and prints the contract's report. -> whether every instruction ran */
function reportContract(name: string, code: Cell, logs: string[]): boolean {
    const lines = withoutData(collectAsmCoverage(code, logs.join('')).lines);
    const coverage = { code, lines: withBranchesMended(lines) };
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

function withLibraries(family: Family): Family[] {
    return [family, ...FAMILIES.filter((other) => family.libraries?.includes(other.name))];
}

/** The families to check, and what to tell Jest. */
function scopeOf(commandLine: string[]): { families: Family[]; jestArguments: string[] } {
    const [option, name, ...rest] = commandLine;
    if (option !== '--family') {
        return { families: FAMILIES, jestArguments: ['--coverage', ...commandLine] };
    }
    const family = FAMILIES.find((candidate) => candidate.name === name);
    if (!family) {
        console.error(`--family takes one of: ${FAMILIES.map((each) => each.name).join(', ')}.`);
        process.exit(1);
    }
    const tests = withLibraries(family).map((member) => member.tests);
    return { families: [family], jestArguments: [...rest, '--', ...tests, 'tests/contracts/dispatch'] };
}

async function main(commandLine: string[]): Promise<void> {
    const { families, jestArguments } = scopeOf(commandLine);
    rmSync(REPORTS, { recursive: true, force: true });
    mkdirSync(REPORTS);
    const scratch = scratchFolder('coverage');
    const codes = await compileAll('current');
    writeBuilds(scratch, 'current', codes);

    const jest = spawnSync(process.execPath, [require.resolve('jest/bin/jest'), ...jestArguments], {
        cwd: ROOT,
        stdio: 'inherit',
        env: { ...process.env, CONTRACT_BUILDS: scratch, VM_LOGS: scratch },
    });

    const failures = jest.status === 0 ? [] : ['a test failed, or the wrappers are not fully covered'];
    const codeOf = (name: string): Cell => codes.get(name) ?? noSuchContract(name);
    for (const family of families) {
        // A library function that is compiled to the same cell in two contracts counts wherever it ran.
        const sharers = withLibraries(family).flatMap(({ contracts }) => contracts);
        const logs = sharers.flatMap((name) => logsOf(codeOf(name), scratch));
        for (const name of family.contracts) {
            if (!reportContract(name, codeOf(name), logs)) {
                failures.push(`${name} has instructions that no test runs`);
            }
        }
    }
    failures.forEach((failure) => console.error(`The coverage gate failed: ${failure}.`));
    process.exitCode = failures.length > 0 ? 1 : 0;
}

void main(process.argv.slice(2));
