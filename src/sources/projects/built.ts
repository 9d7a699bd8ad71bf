import { InvalidInputError } from '../../../wrappers/common/errors';
import type { Examination } from '../../compilers/examine/grade';
import { standsFor } from '../model/code-hash';
import type { Bundle } from '../model/manifest';
import { fieldsOf, statedCodeHash } from '../model/tact-package';

export interface Built extends Examination {
    bundle: Bundle;
    codeHash: Buffer;
}

/** One of a Tact project's packages: the one that is named, has the wanted code, is alone, or has the project's name. */
export function oneContract(
    bundle: Bundle,
    project: string,
    named?: string,
    wanted?: Buffer,
): Pick<Built, 'bundle' | 'codeHash'> {
    // The compiler has just written them.
    const packages = bundle.files.map((file) => ({
        file,
        name: fieldsOf(file).name,
        codeHash: statedCodeHash(file) as Buffer,
    }));
    const byName = packages.find(({ name }) => name === (named ?? project));
    const byCode = packages.find(({ codeHash }) => wanted && standsFor(wanted, codeHash));
    const chosen =
        named === undefined
            ? (byCode ?? byName ?? (wanted || packages.length === 1 ? packages[0] : undefined))
            : byName;
    if (!chosen) {
        throw new InvalidInputError(
            '--contract',
            `must name one of the contracts in ${project}: ${packages.map(({ name }) => name).join(', ')}`,
        );
    }
    return { bundle: { ...bundle, targets: [chosen.file.filename], files: [chosen.file] }, codeHash: chosen.codeHash };
}
