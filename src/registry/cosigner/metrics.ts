import { Counter, Histogram, Registry } from 'prom-client';
import { gauge, type Sample } from '../../web/metrics';
import type { Readiness, Vote } from './readiness';
import type { Recorder } from './recorder';

/** Counted from 0, since Prometheus sees no increase in a series that begins at 1. */
const FAILURES = [
    'policy_failed',
    'policy_timeout',
    'feed_failed',
    'feed_timeout',
    'signer_failed',
    'signer_timeout',
    'log_failed',
    'internal',
];

export interface CosignerMetrics {
    registry: Registry;
    count(decision: string, ms: number): void;
}

export function cosignerMetrics(
    labels: Record<string, string>,
    readiness: Readiness,
    recorder: Recorder,
): CosignerMetrics {
    const registry = new Registry();
    registry.setDefaultLabels(labels);
    const common = (name: string, help: string) => ({ name: `verifier_cosigner_${name}`, help, registers: [registry] });
    const requests = new Counter({
        ...common('requests_total', 'Requests, by their decision in the log.'),
        labelNames: ['decision'],
    });
    ['signed', ...FAILURES].forEach((decision) => requests.inc({ decision }, 0));
    const duration = new Histogram(common('request_duration_seconds', 'From a request to its answer.'));
    new Counter({
        ...common('missed_log_lines_total', 'Lines that were not written in time. No signature left for any.'),
        collect() {
            this.reset();
            this.inc(recorder.missed);
        },
    });

    const isReady = () => Number(readiness.report().ready);
    const ofVote = (value: (vote: Vote) => number) => () => {
        const vote = readiness.vote();
        return vote ? [[{ voter: vote.voter }, value(vote)] satisfies Sample] : [];
    };
    gauge(common('ready', '1 if /ready answers 200.'), [], () => [[{}, isReady()]]);
    gauge(common('vote', '1 if it is ready. Only while the chain lists its key or group.'), ['voter'], ofVote(isReady));
    gauge(
        common('votes_needed', 'The threshold of that verifier or group.'),
        ['voter'],
        ofVote(({ needed }) => needed),
    );
    gauge(
        common('voters', 'How many keys or members that has.'),
        ['voter'],
        ofVote(({ voters }) => voters),
    );

    return {
        registry,
        count(decision, ms) {
            requests.inc({ decision });
            duration.observe(ms / 1000);
        },
    };
}
