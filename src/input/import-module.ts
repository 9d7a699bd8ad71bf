export function importModule<Module>(specifier: string): Promise<Module> {
    // TypeScript would turn a plain import() into require(), which cannot load an ES module on every Node 20.
    // It is made only here, since a page's security policy may forbid making it.
    // eslint-disable-next-line @typescript-eslint/no-implied-eval
    const nativeImport = new Function('specifier', 'return import(specifier)') as (name: string) => Promise<Module>;
    return nativeImport(specifier);
}
