import { Cell } from '@ton/core';

export const PARENT_AND_CHILD = `
contract Minter { receive() {} get fun wallet(): Address { return contractAddress(initOf Wallet()); } }
contract Wallet { init() {} receive() { throw(7); } }`;

/** The package and the code hash of each contract, as the real compiler writes them. */
export async function tactPackages(source: string, options?: object) {
    const { run, Logger, LogLevel } = globalThis.requireOutside('@tact-lang/compiler');
    const files = { 'main.tact': btoa(source) };
    const projects = [{ name: 'p', path: 'main.tact', output: 'out', options }];
    await run({ config: { projects }, files, logger: new Logger(LogLevel.NONE) });
    const packages = Object.keys(files).filter((file) => file.endsWith('.pkg'));
    return Object.fromEntries(
        packages.map((file) => {
            const json = JSON.parse(atob(files[file]));
            return [json.name, { json, codeHash: Cell.fromBase64(json.code).hash() }];
        }),
    );
}
