// The multipart form that `blueprint verify` and `acton verify --new` send.
import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream/promises';
import { InvalidInputError } from '../../../wrappers/common/errors';
import { parseImportMappings, parseRelease } from '../../compilers/settings';
import { parseAddress } from '../../input/address';
import { parseBytes } from '../../input/bytes';
import { parseJson } from '../../input/json';
import type { Network } from '../../input/network';
import { parseItems, textLike } from '../../input/shapes';
import { readBody } from '../../web/http';
import { checkDistinct, decodeSource, MAX_FILES, parsePath } from '../model/files';
import { filenamesOf } from '../model/manifest';
import type { Submission } from '../operations/publish';

const parseLanguage = textLike(/^(func|tolk|tact)$/, 'must be func, tolk or tact');

export async function parseUpload(form: FormData, network: Network): Promise<Submission> {
    const json = (name: string) =>
        parseJson(name, typeof form.get(name) === 'string' ? (form.get(name) as string) : '');
    const compiler = parseLanguage('language', form.get('language'));
    const { compiler_version: version, import_mappings: mappings } = Object(json('compile_params')) as Record<
        string,
        unknown
    >;
    const sources = parseItems('sources', json('sources'), 1, MAX_FILES, (field, item) => {
        const source = Object(item) as Record<string, unknown>;
        return {
            filename: parsePath(`${field}.path`, source.path),
            isEntrypoint: source.is_entrypoint === true,
            isInCommand: source.include_in_command === true,
        };
    });
    checkDistinct('sources', filenamesOf(sources));

    const parts = form.getAll('files').filter((part) => typeof part !== 'string');
    if (parts.length !== sources.length) {
        throw new InvalidInputError('files', `are ${parts.length}, and sources lists ${sources.length}`);
    }
    const contents = await Promise.all(parts.map(async (part) => new Uint8Array(await part.arrayBuffer())));
    const files = sources.map(({ filename }, index) => ({
        filename,
        content: decodeSource(filename, contents[index] as Uint8Array),
    }));

    const given = sources.filter((source) => (compiler === 'tolk' ? source.isEntrypoint : source.isInCommand));
    // func-js lists the files that it read last first, and Blueprint marks only which target was the first.
    const targets = filenamesOf(given[0]?.isEntrypoint ? given : given.toReversed());
    const importMappings =
        compiler === 'tolk' ? parseImportMappings('compile_params.import_mappings', mappings) : undefined;
    const address = form.get('address');
    return {
        bundle: {
            compiler,
            version: parseRelease('compile_params.compiler_version', version),
            targets,
            files,
            importMappings,
        },
        codeHash: parseBytes('code_hash', form.get('code_hash'), 32),
        address: address === null ? undefined : parseAddress('address', address, network),
    };
}

export async function readForm(incoming: IncomingMessage, maxBytes: number): Promise<FormData> {
    const body = await readBody(incoming, maxBytes).catch(async (error: unknown) => {
        // A client that is cut off while it sends never sees the answer. The request's time limit ends this.
        await finished(incoming.removeAllListeners('data').resume()).catch(() => undefined);
        throw error;
    });
    const headers = { 'content-type': incoming.headers['content-type'] ?? '' };
    return new Response(body, { headers }).formData().catch(() => {
        throw new InvalidInputError('the body', 'must be multipart/form-data, as `blueprint verify` sends it');
    });
}
