import { parseInstructions, recipeArtifacts } from '../../../src/validation';

const FUNC = { kind: 'func', func: '0.4.4-newops.1', targets: ['a.fc'], includes: ['lib/b.fc', 'a.fc'] };
const GROTH16 = {
    kind: 'groth16-solidity',
    circuit: 'c',
    powersOfTau: 't',
    provingKey: 'k',
    source: 's',
    snarkjs: '0.7.6',
    solc: '0.8.28',
    settings: { optimizer: { runs: 1 }, viaIR: true, metadata: { bytecodeHash: 'none', appendCBOR: false } },
};
const withRecipe = (recipe) => ({ version: 1, steps: ['Check.'], recipe });

test.each([
    [FUNC, ['a.fc', 'lib/b.fc']],
    [GROTH16, ['c', 't', 'k', 's']],
])('a recipe is read from a value or from text, and names its artifacts', (recipe, names) => {
    const value = withRecipe(recipe);
    expect([parseInstructions(value), parseInstructions(JSON.stringify(value))]).toEqual([value, value]);
    expect(recipeArtifacts(recipe)).toEqual(names);
});

test.each([
    ['', '{'],
    ['', []],
    ['', { version: 1, steps: ['a'], run: 'make' }],
    ['.version', { version: 4, other: 1 }],
    ['.steps', { version: 1, steps: [] }],
    ['.steps[1]', { version: 1, steps: ['a', ' '] }],
    ['.recipe.kind', withRecipe({ kind: 'shell' })],
    ['.recipe.kind', withRecipe(null)],
    ['.recipe.kind', withRecipe({ kind: 'groth16-key', verificationKey: 'k' })],
    ['.recipe.contract', withRecipe({ ...GROTH16, contract: 'Verifier' })],
    ['.recipe.source', withRecipe({ ...GROTH16, source: undefined })],
    ['.recipe.settings', withRecipe({ ...GROTH16, settings: { outputSelection: {} } })],
    ['.recipe.settings.optimizer.runs', withRecipe({ ...GROTH16, settings: { optimizer: { runs: -1 } } })],
    ...['^0.8.0', 'latest', '0.8.28 other', '0.8.28\n'].map((solc) => [
        '.recipe.solc',
        withRecipe({ ...GROTH16, solc }),
    ]),
    ...['../a', '/a', 'a/../b', 'a\\b', 'C:a', 'a'.repeat(65)].map((name) => [
        '.recipe.targets[0]',
        withRecipe({ ...FUNC, targets: [name] }),
    ]),
])('the error names instructions%s in %j', (field, value) => {
    expect(() => parseInstructions(value)).toThrow(expect.objectContaining({ field: `instructions${field}` }));
});

test('8,000 bytes of compact JSON are the most', () => {
    const ofSize = (bytes) => ({
        version: 1,
        steps: ['é'.padEnd(bytes - '{"version":1,"steps":[""]}'.length - 1, 'a')],
    });
    expect(parseInstructions(JSON.stringify(ofSize(8000), null, 4))).toEqual(ofSize(8000));
    expect(() => parseInstructions(ofSize(8001))).toThrow('is 8001');
});
