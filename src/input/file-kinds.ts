// The product's JSON files look alike, and one is easily given in another's place.
import { InvalidInputError } from '../../wrappers/common/errors';

/** Each kind, with a field that no other has. */
const KINDS = {
    key: { name: 'a key file', fields: ['privateKey', 'encryptedKey'] },
    request: { name: 'a request file', fields: ['signatures'] },
    verifier: { name: 'a verifier file', fields: ['backends'] },
    project: { name: 'a project file', fields: ['proofVerifiers'] },
    answer: { name: "a backend's answer, which `request --forward-message` reads", fields: ['msgCell'] },
};

/** Call it before any other check, whose error would be true and of no help. */
export function requireKind(wanted: keyof typeof KINDS, json: unknown): void {
    const isOf = ({ fields }: { fields: string[] }) => fields.some((field) => field in Object(json));
    const other = isOf(KINDS[wanted]) ? undefined : Object.values(KINDS).find(isOf);
    if (other) {
        throw new InvalidInputError(wanted, `${KINDS[wanted].name} is wanted here, and this is ${other.name}`);
    }
}
