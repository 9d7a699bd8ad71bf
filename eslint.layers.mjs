// Imports run down these lists, and never up or between the folders of one layer. CONTRIBUTING.md says what each holds.
const SOURCE = [
    ['src/cli'],
    ['src/sources', 'src/validation'],
    ['src/registry'],
    ['src/localnet'],
    ['src/chain'],
    ['src/compilers'],
    ['src/web'],
    ['src/terminal'],
    ['src/signer'],
    ['src/input'],
];
const WRAPPERS = [['wrappers/sources', 'wrappers/validation'], ['wrappers/registry'], ['wrappers/common']];
const ENTRY_POINTS = [
    'src/index.ts',
    'src/server.ts',
    'src/testing.ts',
    'src/threshold.ts',
    'src/signer/index.ts',
    'src/sources/index.ts',
    'src/validation/index.ts',
];

/** What belongs to each system that is built on the registry, outside its folder in src. */
const SYSTEMS = {
    sources: ['wrappers/sources/**', 'wrappers/Source*', 'wrappers/compiled/Source*'],
    validation: ['wrappers/validation/**', 'wrappers/Validation*', 'wrappers/compiled/Validation*'],
};

function downwardsOnly(layers) {
    return layers
        .flatMap((layer, depth) =>
            layer.map((target) => ({
                target,
                from: layers
                    .slice(0, depth + 1)
                    .flat()
                    .filter((folder) => folder !== target),
                message: 'Imports run down the layers only.',
            })),
        )
        .filter(({ from }) => from.length > 0);
}

function keptToItself([system, wrappers]) {
    const others = SOURCE.slice(1)
        .flat()
        .filter((folder) => folder !== `src/${system}`);
    return {
        target: [
            ...others,
            'wrappers/registry',
            'wrappers/common',
            'wrappers/VerifierRegistry.ts',
            'wrappers/Tally.ts',
            'wrappers/Price.ts',
        ],
        from: wrappers,
        message: `Only src/${system} and the entry points may use that system.`,
    };
}

export const zones = [
    ...downwardsOnly(SOURCE),
    ...downwardsOnly(WRAPPERS),
    ...Object.entries(SYSTEMS).map(keptToItself),
    { target: 'src', from: ENTRY_POINTS, message: 'Import from the file that declares it, not from an entry point.' },
    { target: 'wrappers', from: 'src', message: 'Wrappers depend on nothing in src.' },
];
