// Outside Jest, nothing else tells tests/support/code.ts which compiler's build to load. Import this before it.
globalThis.FUNC_VERSION = 'current';
