import crypto from 'node:crypto';

const refuse = () => {
    throw new Error('Not supported');
};

/** What `process.getBuiltinModule('node:crypto')` gives. */
const CRYPTO_MODULES = {
    'node:crypto': crypto,
    'no node:crypto': undefined,
    'a node:crypto that refuses every signature': { ...crypto, verify: () => false },
    'a node:crypto without ed25519': { verify: refuse, createPrivateKey: refuse },
};

export const RUNTIMES = Object.keys(CRYPTO_MODULES);

export function onRuntime<T>(runtime: string, run: () => T): T {
    const spy = jest.spyOn(process, 'getBuiltinModule').mockReturnValue(CRYPTO_MODULES[runtime]);
    try {
        return run();
    } finally {
        spy.mockRestore();
    }
}
