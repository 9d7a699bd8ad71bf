import { buildVerifyForm } from '@ton/blueprint/dist/verify/source';
import type { Bundle } from '../../../src/sources/model/manifest';

/** The form as Blueprint builds it, but for its checks of the paths. FunC's files are listed last first. */
export function uploadForm(
    { compiler, version, targets, files }: Bundle,
    codeHash: Buffer,
    address?: string,
): FormData {
    const uploads = (compiler === 'func' ? files.toReversed() : files).map(({ filename: path, content }) => ({
        source: {
            path,
            is_entrypoint: path === targets[0],
            include_in_command: compiler !== 'func' || targets.includes(path),
            is_stdlib: false,
            has_include_directives: true,
        },
        content,
    }));
    const prepared = { language: compiler as 'func', compileParams: { compiler_version: version }, files: uploads };
    return buildVerifyForm(prepared, codeHash.toString('hex'), address);
}
