// The product's JSON files look alike, and one is easily given in another's place.
import { InvalidInputError } from '../../wrappers/common/errors';

/** Each kind, with a field that no other has, or else the value of its field `kind`. */
const KINDS = {
    key: { name: 'a key file', fields: ['privateKey', 'encryptedKey'] },
    request: { name: 'a request file', fields: ['signatures'] },
    verifier: { name: 'a verifier file', fields: ['backends'] },
    project: { name: 'a project file', fields: ['proofVerifiers'] },
    ceremony: { name: "a group's ceremony file", fields: [], kind: 'verifier-registry ceremony' },
    message: { name: 'a message of a ceremony', fields: [], kind: 'verifier-registry message' },
    progress: { name: "a member's progress in a ceremony", fields: ['encryptedProgress'] },
    group: { name: 'a group file, which --group takes', fields: ['confirmations'] },
    share: { name: 'a share file, which --share takes', fields: ['encryptedShare'] },
    answer: { name: "a backend's answer, which `request --forward-message` reads", fields: ['msgCell'] },
};

/** Call it before any other check, whose error would be true and of no help. */
export function requireKind(wanted: keyof typeof KINDS, json: unknown): void {
    const file = Object(json) as { kind?: unknown };
    const isOf = ({ fields, kind }: { fields: string[]; kind?: string }) =>
        kind === undefined ? fields.some((field) => field in file) : kind === file.kind;
    const other = isOf(KINDS[wanted]) ? undefined : Object.values(KINDS).find(isOf);
    if (other) {
        throw new InvalidInputError(
            wanted,
            `${KINDS[wanted].name.replace(/,.*/, '')} is wanted here, and this is ${other.name}`,
        );
    }
}
