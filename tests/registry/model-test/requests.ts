// What a message to the registry means. The model judges these, and bodies.ts writes them as cells.
import { Address, Cell } from '@ton/core';
import { TestKey } from '../../support/keys';

export interface Settings {
    name: string;
    url: string;
    threshold: number;
    keys: TestKey[];
}

export const SETTINGS_FLAWS = [
    'no keys',
    'wide address',
    'empty name',
    'long name',
    'name with a ref',
    'library name',
    'URL of odd bits',
    'spare bit',
    'spare ref',
    'no URL',
] as const;
export const BODY_FLAWS = ['spare bit', 'spare ref', 'cut short'] as const;

export type SettingsFlaw = (typeof SETTINGS_FLAWS)[number];
export type BodyFlaw = (typeof BODY_FLAWS)[number];

export interface Description {
    name: string;
    validUntil: number;
    sender: Address;
    target: Address;
    payload: Cell;
    flaw?: BodyFlaw;
}

export interface Signature {
    key: TestKey;
    form: 'plain' | 'with spare data' | 'corrupted' | 'of another message' | 'cut short';
}

export const isGenuine = ({ form }: Signature) => form === 'plain' || form === 'with spare data';

export type Request =
    | { op: 'top up' }
    | { op: 'unknown'; body: Cell }
    /** `idOf` is the name whose hash is given as the id. */
    | { op: 'update'; idOf: string; settings: Settings; flaw?: SettingsFlaw | 'id cut short' }
    | { op: 'remove'; name: string; flaw?: BodyFlaw }
    | { op: 'forward'; description: Description; signatures: Signature[]; flaw?: BodyFlaw }
    /** The network's bounce of a verified message. */
    | { op: 'bounce'; description: Description; exitCode: number }
    /** A verified message whose target is the registry itself. */
    | { op: 'verified' };

export interface Envelope {
    from: Address;
    value: bigint;
    bounce: boolean;
    request: Request;
}
