import { readFileSync } from 'node:fs';
import { measureWorstCase, WorstCaseReport, worstCaseTables } from '../../../bench/worst-case';
import { Limit } from '../../../src';
import { parseVerifierList } from '../../../wrappers/registry/records';
import { summarise } from '../../support/chain';
import { Emulator } from '../../support/model-test/emulator';
import { signingKey } from './candidates';
import { SIGNER_INDEXES } from './ground';
import { forwardMessage, NOW, registryOf, succeeded, updateMessage } from './measure';
import { combKeys, CRAFTED_SIGNERS, member, reachableCase, STAKE, trustedQuorum } from './registries';
import { storageOf } from './storage';

let report: WorstCaseReport;
let emulator: Emulator;
beforeAll(async () => {
    report = await measureWorstCase();
    emulator = await Emulator.create('emulator');
});

test('every op, getter and size is within its limit', () => {
    expect(report.figures.filter(({ reached, crafted = 0, limit }) => Math.max(reached, crafted) > limit)).toEqual([]);
});

test('the figures are those committed in docs/registry/gas.md', () => {
    const committed = /^\| worst case .*(\n\|.*)+\n(\n\|.*)+/m.exec(readFileSync('docs/registry/gas.md', 'utf8'))[0];
    expect(worstCaseTables(report)).toBe(committed);
});

test('the wrappers read the full list, in which everything is as large as it may be', () => {
    const { verifiers, malformed } = parseVerifierList(report.reached.list);
    const sizes = verifiers.map(({ name, url, backends }) => [name.length, url.length, backends.length]);
    expect(malformed).toEqual([]);
    expect(sizes).toEqual(Array(Limit.verifiers).fill([Limit.nameBytes, Limit.urlBytes, Limit.keys]));
});

test('no two verifiers share a cell', () => {
    // The key dictionary, then the name, the URL, the admin, the record and its fork.
    const cellsOfEach = 2 * Limit.keys - 1 + 5;
    expect(report.reached.account.cells).toBeGreaterThanOrEqual(Limit.verifiers * cellsOfEach);
});

test('the signers are all different, and all clash in the bitmap', () => {
    expect(new Set(SIGNER_INDEXES).size).toBe(Limit.keys);
    expect(new Set(SIGNER_INDEXES.map((index) => signingKey(index).publicKey[31])).size).toBe(1);
});

test('storage that is written directly equals what registrations give', async () => {
    const { deepest, others } = reachableCase(5);
    let registry = registryOf([]);
    for (const verifier of [...others, deepest]) {
        registry = (await succeeded(emulator.execute(registry, updateMessage(verifier), NOW))).after;
    }
    expect(registry.contract.data.hash()).toEqual(storageOf([...others, deepest], STAKE).hash());
});

test('no other turn of the comb makes registering dearer', async () => {
    const gasOf = async (turns: bigint) =>
        (await succeeded(emulator.execute(registryOf([]), updateMessage(member(0, combKeys(turns))), NOW))).gas;
    const measured = await gasOf(0n);
    const allRight = 2n ** 256n - 1n;
    for (const turns of [allRight, allRight / 3n]) {
        expect(await gasOf(turns)).toBeLessThanOrEqual(measured);
    }
});

function forwardOnTrust(keys: bigint[], threshold: number) {
    const [verifier, quorum] = [member(0, keys, threshold), trustedQuorum(keys.slice(0, threshold))];
    return emulator.execute(registryOf([verifier]), forwardMessage(verifier, quorum), NOW, quorum);
}

test('keys that only deepen the dictionary make forwarding cheaper than keys that sign', async () => {
    const gasOf = async (keys: bigint[], threshold: number) => (await succeeded(forwardOnTrust(keys, threshold))).gas;
    const allSigning = await gasOf(CRAFTED_SIGNERS, Limit.keys);
    expect(await gasOf(CRAFTED_SIGNERS, 99)).toBeLessThan(allSigning);
    expect(await gasOf(combKeys(), 50)).toBeLessThan(allSigning);
});

test('a whole comb of signers, which would take over 2^99 tries to find, runs out of gas and bounces', async () => {
    const { exitCode, out } = summarise((await forwardOnTrust(combKeys(), Limit.keys)).transaction);
    expect([exitCode, out.map(({ bounced }) => bounced)]).toEqual([-14, [true]]);
});
