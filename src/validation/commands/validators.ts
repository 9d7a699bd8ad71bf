import { InvalidInputError } from '../../../wrappers/common/errors';
import { ValidationLimit as Limit } from '../../../wrappers/validation/constants';
import type { ValidatorProfile } from '../../../wrappers/validation/types';
import { connect, remembering } from '../../chain/node/connection';
import { parseList } from '../../input/json';
import { parseLine, parseLink, parseProse } from '../../input/texts';
import { readRequestFile } from '../../registry/commands/request-files';
import { checkPlace } from '../../registry/commands/request-place';
import type { WriteOptions } from '../../terminal/options';
import type { Output } from '../../terminal/output';
import { refutes } from '../model/comments';
import { resolveKey, resolveRecord } from '../operations/names';
import { forwardChange, topUpsForRequest } from '../operations/staked';
import { logResult, registerValidator, setEndorsement, updateValidator } from '../operations/validators';
import type { ValidatorWriteOptions as Options } from './options';
import { connectToRoot } from './place';
import { performAfterTopUps, writeAsValidator } from './writing';

type ProfileOptions = Options & { name?: string; about?: string; link?: string[] };

export async function register(output: Output, name: string, options: ProfileOptions): Promise<void> {
    const profile = { name, about: '', links: [], ...givenFields({ ...options, name }) };
    await writeAsValidator(output, await connectToRoot(options), options, registerValidator(profile));
}

export async function update(output: Output, options: ProfileOptions): Promise<void> {
    const fields = givenFields(options);
    if (Object.keys(fields).length === 0) {
        throw new InvalidInputError('--name, --about or --link', 'is needed, to say what to change');
    }
    await writeAsValidator(output, await connectToRoot(options), options, updateValidator(fields));
}

export async function endorse(output: Output, name: string, options: Options): Promise<void> {
    const place = await connectToRoot(options);
    const validator = await resolveRecord(place, 'validator', name, 'validator');
    await writeAsValidator(output, place, options, setEndorsement(validator, true));
}

export async function unendorse(output: Output, name: string, options: Options): Promise<void> {
    const place = await connectToRoot(options);
    const validator = await resolveKey(place, 'validator', name, 'validator');
    await writeAsValidator(output, place, options, setEndorsement(validator, false));
}

export async function log(
    output: Output,
    name: string,
    result: string,
    options: Options & { comment?: string; against?: string },
): Promise<void> {
    const word = result.trim().toLowerCase();
    if (word !== 'success' && word !== 'failure') {
        throw new InvalidInputError('result', 'must be success or failure. A check that could not run is not logged');
    }
    const comment = withAgainst(word, options);
    const place = await connectToRoot(options);
    const deployment = await resolveRecord(place, 'deployment', name, 'deployment');
    await writeAsValidator(output, place, options, logResult({ deployment, success: word === 'success', comment }));
}

export async function send(output: Output, file: string, options: WriteOptions): Promise<void> {
    const request = readRequestFile(file);
    checkPlace(file, request, options);
    const connection = remembering(connect({ ...options, network: request.network }));
    await performAfterTopUps(output, connection, options, forwardChange(request), (context) =>
        topUpsForRequest(context, request),
    );
}

/** What a failure refutes is the last sentence of its comment. */
function withAgainst(word: string, options: { comment?: string; against?: string }): string {
    const against = options.against?.trim().toLowerCase();
    if (against === undefined) {
        return parseProse('--comment', options.comment, 0, Limit.comment);
    }
    if (word !== 'failure' || (against !== 'listing' && against !== 'code')) {
        throw new InvalidInputError('--against', 'must be listing or code, and is for a failure');
    }
    const ending = ` ${refutes(against)}`;
    return parseProse('--comment', options.comment, 1, Limit.comment - ending.length) + ending;
}

/** An empty `--link` stands for none, which is how the links are cleared. */
function givenFields({ name, about, link }: ProfileOptions): Partial<ValidatorProfile> {
    const links = link && parseList('--link', link, Limit.links).map((url) => parseLink('--link', url, 0, Limit.url));
    return {
        ...(name !== undefined && { name: parseLine('name', name, 1, Limit.name) }),
        ...(about !== undefined && { about: parseProse('--about', about, 0, Limit.about) }),
        ...(links && { links: links.filter((url) => url !== '') }),
    };
}
