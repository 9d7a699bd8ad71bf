/** Apart from the rest of the catalogue, since a manifest names them and is read in browsers too. */
export const TON_PACKAGES = {
    func: '@ton-community/func-js-bin',
    tolk: '@ton/tolk-js',
    tact: '@tact-lang/compiler',
};
