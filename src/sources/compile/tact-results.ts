// What a Tact package says that its sources give, beside what they do give.
import { Cell } from '@ton/core';
import type { TactResult } from '../../compilers/adapter';
import { standsFor } from '../model/code-hash';
import type { Bundle, SourceFile } from '../model/manifest';
import { fieldsOf, statedCodeHash } from '../model/tact-package';

/** The fields of the package that compiling it does not bear out. */
export function misstatedIn(file: SourceFile, release: string, codeHash: Buffer, results: TactResult[]): string[] {
    const stated = fieldsOf(file);
    const { abi, init } = results.find(({ name }) => name === stated.name) ?? {};
    const holds = {
        code: statedCodeHash(file)?.equals(codeHash),
        abi: stated.abi === abi,
        init: JSON.stringify(stated.init) === JSON.stringify(init),
        'compiler.version': (stated.compiler as { version?: unknown }).version === release,
    };
    return Object.entries(holds).flatMap(([field, isTrue]) => (isTrue ? [] : [field]));
}

/**
 * The bundle for another contract in the same sources, if that one has the wanted code. Of a project with several,
 * `blueprint verify` may send the hash of one and the package of another.
 */
export function siblingWith(bundle: Bundle, results: TactResult[], wanted: Buffer): Bundle | undefined {
    const sibling = results.find(({ code }) => standsFor(wanted, Cell.fromBase64(code).hash()));
    const file = bundle.files.find(({ filename }) => filename === bundle.targets[0]);
    if (!sibling || !file) {
        return undefined;
    }
    const filename = `${sibling.name}.pkg`;
    const content = JSON.stringify({ ...fieldsOf(file), ...sibling });
    return { ...bundle, targets: [filename], files: [{ filename, content }] };
}
