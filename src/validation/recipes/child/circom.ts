// Whether a circuit's source gives its `.r1cs` file.
import * as fs from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { type JobContext, Refuted } from '../../../compilers/child/job';
import { hashOf } from '../../../compilers/download';
import type { CircomBuild } from '../../model/recipe';
import { RELATIVE_PATH } from '../../model/recipe-format';

export interface CircomTask extends CircomBuild {
    /** Of the package. */
    folder: string;
    circuit: string;
}

interface Circom2 {
    bindings: object;
    CircomRunner: new (options: object) => { execute(wasm: Uint8Array): Promise<unknown> };
}

export async function run(task: CircomTask, job: JobContext): Promise<void> {
    const listed = await hashOf(job.fileOf(task.circuit));
    process.chdir(fs.mkdtempSync('circom-'));
    for (const name of [task.main, ...(task.includes ?? [])]) {
        const files = name.endsWith('.json')
            ? (JSON.parse(job.readText(name)) as object)
            : { [name]: job.readText(name) };
        for (const [file, text] of Object.entries(files)) {
            if (!RELATIVE_PATH.test(file) || typeof text !== 'string' || fs.existsSync(file)) {
                throw new Error(`${name} must hold texts by their relative paths, and no path may come twice`);
            }
            fs.mkdirSync(path.dirname(file), { recursive: true });
            fs.writeFileSync(file, text);
        }
    }
    const built = await compile(task, job);
    if (built !== listed) {
        throw built === (await compile(task, job))
            ? new Refuted(`the circuit's source gives an .r1cs file with the SHA-256 ${built}, and not the listed one`)
            : new Error('circom gives another .r1cs file each time; lower the optimization');
    }
}

async function compile({ folder, main, optimization, libraries = [] }: CircomTask, job: JobContext): Promise<string> {
    const { CircomRunner, bindings } = job.load<Circom2>(folder);
    const output = fs.mkdtempSync('.out-');
    const root = process.cwd() + path.sep;
    let said = '';
    const confined = {
        ...fs,
        openSync(file: string, flags: number) {
            if (!(path.resolve(file) + path.sep).startsWith(root)) {
                throw Object.assign(new Error('it is not among the sources'), { code: 'ENOENT' });
            }
            return fs.openSync(file, flags);
        },
        writeSync(descriptor: number, bytes: Uint8Array, offset: number, length: number, position: number | null) {
            if (descriptor > 2) {
                return fs.writeSync(descriptor, bytes, offset, length, position);
            }
            said = (said + Buffer.from(bytes.subarray(offset, offset + length)).toString()).slice(-100_000);
            return length;
        },
    };
    const args = [
        main,
        '--r1cs',
        `--O${optimization}`,
        '-o',
        output,
        ...libraries.flatMap((library) => ['-l', library]),
    ];
    try {
        await new CircomRunner({ args, env: {}, bindings: { ...bindings, fs: confined } }).execute(
            fs.readFileSync(path.join(folder, 'circom.wasm')),
        );
        return await hashOf(path.join(output, `${path.parse(main).name}.r1cs`));
    } catch {
        const error = /error.*/s.exec(stripVTControlCharacters(said))?.[0] ?? 'nothing';
        throw new Error(
            `circom did not compile the source; list every file that it includes. It said: ${error.replace(/\s+/g, ' ')}`,
        );
    }
}
