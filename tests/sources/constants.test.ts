import { SourcesExitCode, SourcesOp } from '../../wrappers/sources/constants';
import { camelCase, funcConstants } from '../support/func-constants';
import { loadSchema } from '../support/tlb';

const schema = loadSchema('sources-registry.tlb');

test.each(schema.ops('SourcesMsgBody'))('the tag of $name is the CRC32 of its declaration', ({ tag, hashed }) => {
    expect(tag).toBe(hashed);
});

test('FunC, TypeScript and TL-B agree on ops and exit codes', () => {
    const ops = ['SourcesPayload', 'SourcesMsgBody', 'Excesses'].flatMap((type) => schema.ops(type));
    expect(Object.fromEntries(ops.map(({ name, tag }) => [camelCase(name), tag]))).toEqual(SourcesOp);
    expect(funcConstants('sources/constants.fc', 'op')).toEqual(SourcesOp);
    expect(funcConstants('sources/constants.fc', 'error')).toEqual(SourcesExitCode);
});
