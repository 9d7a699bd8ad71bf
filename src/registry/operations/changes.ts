import type { VerifierSettings } from '../../../wrappers/registry/settings';
import { toHex } from '../../input/bytes';

/** What replacing a verifier's settings changes, a line each. The order of the keys is not stored, so it is no change. */
export function describeChanges(before: VerifierSettings, after: VerifierSettings): string[] {
    const ipsOf = ({ backends }: VerifierSettings) => new Map(backends.map((each) => [toHex(each.publicKey), each.ip]));
    const [oldIps, newIps] = [ipsOf(before), ipsOf(after)];
    const changes = (['url', 'threshold'] as const)
        .filter((field) => before[field] !== after[field])
        .map((field) => `~ ${field}: ${JSON.stringify(before[field])} -> ${JSON.stringify(after[field])}`);
    for (const [key, ip] of oldIps) {
        if (!newIps.has(key)) {
            changes.push(`- key ${key} at ${ip}`);
        }
    }
    for (const [key, ip] of newIps) {
        const oldIp = oldIps.get(key);
        if (oldIp !== ip) {
            changes.push(oldIp === undefined ? `+ key ${key} at ${ip}` : `~ key ${key}: ${oldIp} -> ${ip}`);
        }
    }
    return changes;
}
