import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { PAGES } from './pages';

const AsyncFunction = (async () => {}).constructor;

/** The package's own entry points resolve to their sources. */
function load(name: string) {
    const entry = /^ton-verifier-registry(\/.+)?$/.exec(name);
    return entry ? jest.requireActual(`../../src${entry[1] ?? ''}`) : globalThis.requireOutside(name);
}

const samplesOf = (page: string) =>
    [...readFileSync(page, 'utf8').matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code);

// A page's samples run as one program, so a later one can use what an earlier one made.
const programs = PAGES.map((page) => [page, samplesOf(page)]).filter(([, samples]) => samples.length > 0);

test.each(programs)('the TypeScript in %s runs, and its own assertions hold', async (_page, samples: string[]) => {
    const source = samples.join('\n');
    expect(source).toMatch(/\bassert\b/);
    const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022, esModuleInterop: true };
    await AsyncFunction('require', 'exports', ts.transpileModule(source, { compilerOptions }).outputText)(load, {});
});
