// Jest would load these libraries afresh for every test file, and run them where each use of a global is slow.
// So each worker loads them once, outside the sandbox. They are the real ones.
const SHARED = [
    '@ton/core',
    '@ton/crypto',
    '@ton/sandbox',
    '@ton/ton',
    '@ton-community/func-js',
    '@ton-community/tlb-codegen',
    'fast-check',
    'tronweb',
    'typescript',
];

for (const name of SHARED) {
    jest.doMock(name, () => globalThis.requireOutside(name));
}

// Jest cannot import an ES module, and Node can require one.
jest.doMock('../../src/input/import-module', () => ({
    importModule: async (name: string) => globalThis.requireOutside(name.replace(/^file:\/\/|\?load=\d+$/g, '')),
}));
