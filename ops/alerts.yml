# Prometheus rules for a verifier. Scrape every one of its co-signers, and one site.
groups:
  - name: verifier-registry
    rules:
      # It covers every verifier in the registry. For one alone, add {verifier="NAME"} to both metrics.
      - alert: VerifierRecordChanged
        expr: |
          (max by (registry, verifier, digest) (last_over_time(verifier_registry_record_info[1h]))
            unless max by (registry, verifier, digest) (verifier_registry_record_info))
          and on (registry) verifier_registry_read_timestamp_seconds
        labels:
          severity: critical
        annotations:
          summary: 'The record of {{ $labels.verifier }} has changed or is gone. If you did not do it, run `history`.'

      # No vote is to spare, or none is heard. A quorum that needs everyone is at risk only once one is missing.
      - alert: VerifierQuorumAtRisk
        expr: |
          sum by (registry, verifier_id) (max by (registry, verifier_id, voter) (verifier_cosigner_vote))
            <= max by (registry, verifier_id) (verifier_cosigner_votes_needed)
            < max by (registry, verifier_id) (verifier_cosigner_voters)
          or
          0 * max by (registry, verifier_id) (last_over_time(verifier_cosigner_ready[1d]))
            unless max by (registry, verifier_id) (verifier_cosigner_vote)
          or 0 * absent(last_over_time(verifier_cosigner_ready[1d]))
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: 'Only {{ $value }} co-signers are known to be ready and listed.'

      - alert: VerifierSigningFails
        expr: |
          sum by (instance) (increase(verifier_cosigner_requests_total{decision=~".*_failed|.*_timeout|internal"}[10m])) > 0
          or max by (instance) (verifier_cosigner_ready) == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: '{{ $labels.instance }} fails to sign, or is not ready. Read its /ready and its log.'

      - alert: VerifierRentLow
        expr: min by (registry) (verifier_registry_rent_years) < 2
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: 'The reserve holds {{ $value }} years of rent. Run `top-up`.'

      # Without it, the rules for the record and the rent would be silent when they are blind.
      - alert: VerifierRegistryUnread
        expr: |
          time() - max by (registry) (last_over_time(verifier_registry_read_timestamp_seconds[1d])) > 900
          or absent(last_over_time(verifier_registry_read_timestamp_seconds[1d]))
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: 'No site has read the registry lately, so a changed record would go unseen.'
