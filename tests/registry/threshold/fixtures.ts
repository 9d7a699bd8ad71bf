// A 3-of-5 group that a real ceremony made, in version 1 of each file.
import { comment } from '@ton/core';
import { readFileSync } from 'node:fs';
import { createRequest } from '../../../src';
import { ceremonyStep, createCeremony, openShare, parseGroup } from '../../../src/threshold';
import { testAddress, testKeys } from '../../support/keys';

export const saved = (name: string) => readFileSync(`tests/fixtures/group-v1/${name}`, 'utf8');
export const KEYS = testKeys('member', 5);
export const GROUP = parseGroup(saved('group.json'));
export const PLACE = { network: 'local', registry: testAddress('registry'), verifier: 'acme' } as const;

export const shareOf = (member: number) => openShare(saved(`${member}.share`), KEYS[member - 1].seed);
export const allShares = () => Promise.all([1, 2, 3, 4, 5].map(shareOf));

export const newRequest = (fields = {}) =>
    createRequest({
        ...PLACE,
        sender: testAddress('sender'),
        target: testAddress('target'),
        payload: comment('hi'),
        ...fields,
    });

/** Another group of the first members, by a ceremony of its own. */
export async function makeGroup(threshold: number, size: number) {
    const keys = KEYS.slice(0, size);
    const ceremony = createCeremony({ network: 'local', threshold, members: keys.map(({ publicKey }) => publicKey) });
    const [steps, messages] = [[], {}];
    while (!keys.every((_, at) => steps[at]?.result)) {
        for (const [at, { seed: privateKey }] of keys.entries()) {
            steps[at] = await ceremonyStep({ ceremony, privateKey, messages, progress: steps[at]?.progress });
            Object.assign(messages, steps[at].messages);
        }
    }
    const shares = await Promise.all(steps.map(({ result }, at) => openShare(result.share, keys[at].seed)));
    return { file: steps[0].result.group, group: parseGroup(steps[0].result.group), shares };
}
