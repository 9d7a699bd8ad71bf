// TypeScript would turn a plain import() into require(), which cannot load an ES module on every Node 20.
// eslint-disable-next-line @typescript-eslint/no-implied-eval
const nativeImport = new Function('specifier', 'return import(specifier)') as (specifier: string) => Promise<unknown>;

export function importModule<Module>(specifier: string): Promise<Module> {
    return nativeImport(specifier) as Promise<Module>;
}
