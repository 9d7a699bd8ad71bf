// The registry's records and rent, for Prometheus.
import { createHash } from 'node:crypto';
import { Registry } from 'prom-client';
import { gauge, type Sample } from '../../web/metrics';
import type { Reply } from '../../web/site';
import type { VerifierView } from '../operations/verifier-views';
import type { RegistryView } from './watch';

export async function metricsOf({ registry: address, status, verifiers, freshness }: RegistryView): Promise<Reply> {
    const registry = new Registry();
    registry.setDefaultLabels({ registry: address });
    const about = (name: string, help: string) => ({ name: `verifier_registry_${name}`, help, registers: [registry] });
    const single = (name: string, help: string, value?: number | null) =>
        gauge(about(name, help), [], () => (typeof value === 'number' ? [[{}, value]] : []));
    const ofEach = (name: string, help: string, value: (verifier: VerifierView) => number) =>
        gauge(about(name, help), ['verifier', 'verifier_id'], () =>
            verifiers.map((each): Sample => [{ verifier: each.name, verifier_id: each.id }, value(each)]),
        );

    single('read_timestamp_seconds', 'When all the rest was read from the chain.', freshness.asOf);
    single('rent_years', "The years of rent in the reserve, at today's size and prices.", status.funds?.yearsLeft);
    ofEach('record_threshold', 'How many keys must sign.', ({ threshold }) => threshold);
    ofEach('record_keys', 'How many keys are listed.', ({ backends }) => backends.length);
    // A label, since a sample holds too few bits to keep a thief from finding a record with the same hash.
    gauge(
        about('record_info', 'A hash of the admin, keys, threshold and URL.'),
        ['verifier', 'verifier_id', 'digest'],
        () =>
            verifiers.map((each): Sample => [{ verifier: each.name, verifier_id: each.id, digest: digestOf(each) }, 1]),
    );
    return { type: 'text/plain; version=0.0.4', body: await registry.metrics() };
}

function digestOf({ admin, url, threshold, backends }: VerifierView): string {
    const record = [admin, url, threshold, backends.map(({ publicKey, ip }) => [publicKey, ip])];
    return createHash('sha256').update(JSON.stringify(record)).digest('hex');
}
