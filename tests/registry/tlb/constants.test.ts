import { ExitCode, Limit, Op, ReplyText } from '../../../wrappers/registry/constants';
import { ReceiverExitCode } from '../../../wrappers/registry/receiver';
import { camelCase, funcConstants } from '../../support/func-constants';
import { loadSchema } from '../../support/tlb';

const schema = loadSchema('verifier-registry.tlb');
const ops = schema.ops('InternalMsgBody');

/** The numbers and texts that the schema's comments state, since TL-B has no place for them. */
function stated(pattern: RegExp) {
    return [...schema.text.replace(/\n\/\/ */g, ' ').matchAll(pattern)].map((match) => match.slice(1));
}

test.each(ops)('the tag of $name is the CRC32 of its declaration', ({ tag, hashed }) => {
    expect(tag).toBe(hashed);
});

test('the ops that TEP-91 fixes are unchanged', () => {
    expect(Op).toMatchObject({ updateVerifier: 0x6002d61a, removeVerifier: 0x19fa5637, forwardMessage: 0x75217758 });
});

test('FunC, TypeScript and TL-B agree on ops, exit codes, limits and reply texts', () => {
    const typescript = { ops: Op, exitCodes: ExitCode, limits: Limit, replies: ReplyText };
    const func = {
        ops: funcConstants('verifier-registry/ops.fc', 'op'),
        exitCodes: funcConstants('verifier-registry/errors.fc', 'error'),
        limits: funcConstants('verifier-registry/limits.fc', 'limit'),
        replies: funcConstants('verifier-registry/ops.fc', 'reply'),
    };
    const limit = (pattern: RegExp) => Number(stated(pattern)[0][0]);
    const tlb = {
        ops: Object.fromEntries(ops.map(({ name, tag }) => [camelCase(name), tag])),
        exitCodes: Object.fromEntries(stated(/\b(\d{3,5}) `(\w+)`/g).map(([code, name]) => [camelCase(name), +code])),
        limits: {
            verifiers: limit(/at most (\d+) verifiers/g),
            keys: limit(/1 to (\d+) ed25519 public keys/g),
            nameBytes: limit(/1 to (\d+) for a name/g),
            urlBytes: limit(/0 to (\d+) for a URL/g),
            validitySeconds: limit(/at most (\d+) seconds ahead/g),
        },
        replies: Object.fromEntries(stated(/(\w+): "(.+?)"/g)),
    };

    expect(func).toEqual(typescript);
    expect(tlb).toEqual(typescript);
});

test("FunC and TypeScript agree on the receiver library's exit codes", () => {
    expect(funcConstants('lib/receiver.fc', 'verified::error')).toEqual(ReceiverExitCode);
});
