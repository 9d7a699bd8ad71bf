import {
    ChangeTag,
    RECORD_KINDS,
    ValidationExitCode,
    ValidationLimit,
    ValidationOp,
} from '../../../wrappers/validation/constants';
import { camelCase, funcConstants } from '../../support/func-constants';
import { loadSchema } from '../../support/tlb';

const schema = loadSchema('validation-registry.tlb');
const ops = schema.ops('ValidationMsgBody');
const byName = (pairs: [string, number][]) =>
    Object.fromEntries(pairs.map(([name, value]) => [camelCase(name), value]));

test.each(ops)('the tag of $name is the CRC32 of its declaration', ({ tag, hashed }) => {
    expect(tag).toBe(hashed);
});

test('FunC, TypeScript and TL-B agree on ops, the tags of changes and the kinds of record', () => {
    const typescript = {
        ops: ValidationOp,
        tags: ChangeTag,
        kinds: byName(RECORD_KINDS.map((kind, number) => [kind, number])),
    };
    const func = {
        ops: funcConstants('validation/ops.fc', 'op'),
        tags: funcConstants('validation/ops.fc', 'change'),
        kinds: funcConstants('validation/ops.fc', 'kind'),
    };
    const changes = schema.text.matchAll(/^(\w+)#(\w\w) [^;]*= Change;/gm);
    const kinds = /Kinds: (.+?)\./.exec(schema.text)[1].matchAll(/(\d) (\w+)/g);
    const tlb = {
        ops: byName([...ops, ...schema.ops('Excesses')].map(({ name, tag }) => [name, tag])),
        tags: byName([...changes].map(([, name, tag]) => [name, parseInt(tag, 16)])),
        kinds: byName([...kinds].map(([, number, name]) => [name, Number(number)])),
    };

    expect(func).toEqual(typescript);
    expect(tlb).toEqual(typescript);
});

// The schema states neither, and points to the FunC.
test('FunC and TypeScript agree on exit codes and limits', () => {
    expect(funcConstants('validation/errors.fc', 'error')).toEqual(ValidationExitCode);
    expect(funcConstants('validation/limits.fc', 'limit')).toEqual(ValidationLimit);
});
