import { languageOfFile } from '../../src/compilers/tokens';

// Tact does not load inside Jest.
const { run } = globalThis.requireOutside(`${process.cwd()}/dist/src/compilers/child/compile`);
const { adapterOf } = globalThis.requireOutside(`${process.cwd()}/dist/src/compilers/languages`);

const RELEASES = { func: '0.4.6', tolk: '1.4.2', tact: '1.6.13' };

/** Compiles with the real compiler, in this process. The first file is the entry, and Tact's contract is `C`. */
export async function compiled(files: Record<string, string>, settings = {}) {
    const [entrypoint] = Object.keys(files);
    const language = settings.language ?? languageOfFile(entrypoint);
    const build = {
        language,
        release: RELEASES[language],
        targets: [entrypoint],
        entrypoint,
        contract: 'C',
        ...settings,
    };
    const tools = adapterOf(language).find(build.release, '.');
    const result = await run({ build, tools }, { artifacts: Object.keys(files), readText: (name) => files[name] });
    if ('error' in result) {
        throw new Error(result.error);
    }
    return result;
}

export async function findingsOf(files: Record<string, string>, settings = {}) {
    return (await compiled(files, settings)).findings.map(({ file, line, reason }) => `${file}:${line}: ${reason}`);
}

/** An asm body that has the assembler give this code, whatever the rest of the text says. */
export function swapFor(boc: string) {
    const hex = Buffer.from(boc, 'base64').toString('hex');
    return `current@ context@ Fift definitions { drop B{${hex}} } : boc>B context! current!`;
}
