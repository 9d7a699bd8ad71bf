// The compiled contracts that tests read through tests/support/code.ts.
import { Cell } from '@ton/core';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { compileFunc, FuncVersion, productContracts, ROOT } from './func';
import { compileReceiver, PRICE } from './receivers';

/** The product's contracts and those in tests/fixtures, by name, with their entry files. */
export function testedContracts(): Map<string, string[]> {
    const contracts = productContracts();
    for (const file of readdirSync(path.join(ROOT, 'tests/fixtures')).filter((name) => name.endsWith('.fc'))) {
        contracts.set(path.basename(file, '.fc'), [`tests/fixtures/${file}`]);
    }
    return contracts;
}

let otherLanguages: Promise<[string, Cell][]> | undefined;

/** The receivers' ports, named as their FunC originals are, with the language's extension. */
async function compileOtherLanguages(): Promise<[string, Cell][]> {
    const ports = { Tally: 'contracts/examples/tally', ProbeReceiver: 'tests/fixtures/ProbeReceiver' };
    const codes: [string, Cell][] = [['Price.tolk', await compileReceiver('tolk', PRICE, 'Price')]];
    for (const [name, file] of Object.entries(ports)) {
        for (const language of ['tolk', 'tact'] as const) {
            codes.push([`${name}.${language}`, await compileReceiver(language, file, name)]);
        }
    }
    return codes;
}

export async function compileAll(version: FuncVersion): Promise<Map<string, Cell>> {
    const codes = new Map(await (otherLanguages ??= compileOtherLanguages()));
    for (const [name, targets] of testedContracts()) {
        codes.set(name, await compileFunc(targets, version));
    }
    return codes;
}

/** A folder that goes when the process ends. It is this run's own, so two runs at once do not share builds. */
export function scratchFolder(purpose: string): string {
    const folder = path.join(ROOT, 'build', `${purpose}-${process.pid}`);
    mkdirSync(folder, { recursive: true });
    process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
    return folder;
}

export function writeBuilds(folder: string, version: FuncVersion, codes: Map<string, Cell>): void {
    mkdirSync(path.join(folder, version), { recursive: true });
    for (const [name, code] of codes) {
        writeFileSync(path.join(folder, version, `${name}.boc`), code.toBoc());
    }
}
