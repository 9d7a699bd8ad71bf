// Hands each contract test the libraries that contract-environment.ts has loaded. They are the real ones.
for (const [name, exports] of Object.entries(globalThis.SHARED_MODULES)) {
    jest.doMock(name, () => exports);
}
