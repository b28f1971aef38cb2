# Alert rules for quoteguard. List this file under rule_files, and scrape listen.http as the job "quoteguard" every 15 s.
# Test them with: promtool test rules alerts.test.yaml
groups:
  - name: quoteguard
    rules:
      - alert: QuoteguardDown
        expr: up{job="quoteguard"} == 0 or absent(up{job="quoteguard"})
        for: 15s
        labels: { severity: critical }
        annotations:
          summary: "The daemon does not answer, so no quote is protected. Check that the engines have pulled theirs."
      - alert: QuoteguardStalled
        expr: increase(quoteguard_heartbeats_total[2m]) == 0
        labels: { severity: critical }
        annotations:
          summary: "No heartbeat has passed through the pipeline for two minutes."
      - alert: QuoteguardUnhealthy
        expr: quoteguard_problems{kind!~"reload|history|snapshot|mirror"} > 0
        for: 15s
        labels: { severity: critical }
        annotations:
          summary: "Protection is at risk ({{ $labels.kind }}). quoteguard status has the cause."
      - alert: QuoteguardNeedsUpkeep
        expr: quoteguard_problems{kind=~"reload|history|snapshot|mirror"} > 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: "Quotes are protected, but something needs mending ({{ $labels.kind }}). quoteguard status has the cause."
      - alert: QuoteguardNobodyListens
        expr: quoteguard_listeners == 0 and increase(quoteguard_executions_total[2m]) > 0
        for: 15s
        labels: { severity: critical }
        annotations:
          summary: "Fills are arriving, and nothing is connected that would pull a quote."
      - alert: QuoteguardQuotedWithoutFills
        expr: quoteguard_badges_without_fills > 0
        for: 15s
        labels: { severity: critical }
        annotations:
          summary: "Badges are quoted with no source of fills, so no threshold can trip."
      - alert: QuoteguardFillLost
        expr: increase(quoteguard_lost_fills_total[5m]) > 0
        labels: { severity: critical }
        annotations:
          summary: "A fill could not be counted, and its badge was purged. The log has its id."
      - alert: QuoteguardUnplannedPurge
        expr: increase(quoteguard_purges_total{reason=~"fault|feed-lost|overload|no-thresholds"}[5m]) > 0
        labels: { severity: critical }
        annotations:
          summary: "Quotes were purged for a reason that is no threshold ({{ $labels.reason }})."
      - alert: QuoteguardGroupLocked
        expr: quoteguard_locked_groups > 0
        labels: { severity: critical }
        annotations:
          summary: "A group is out of the market until staff lift its lock."
      - alert: QuoteguardParticipantBlocked
        expr: quoteguard_blocked_participants > 0
        labels: { severity: warning }
        annotations:
          summary: "A participant's orders are refused until staff lift its block."
      - alert: QuoteguardReentryRequested
        expr: quoteguard_reentry_requests > 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "A request for re-entry has waited two minutes for staff."
      - alert: QuoteguardLimitsLoosened
        expr: quoteguard_limits_loosened == 1
        labels: { severity: warning }
        annotations:
          summary: "A limit in force is looser than the file's. quoteguard limits says who set it."
      - alert: QuoteguardFeedAlarm
        expr: increase(quoteguard_alarms_total[5m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "A feed or a clock has raised an alarm. The log has it at level error."
      - alert: QuoteguardGapFill
        expr: increase(quoteguard_fix_gap_fills_total[5m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "A FIX feed skipped messages that may have been fills. Compare with the exchange's record."
      - alert: QuoteguardMessagesRefused
        expr: increase(quoteguard_refusals_total[5m]) > 10
        labels: { severity: warning }
        annotations:
          summary: "A login or a feed keeps sending messages that are refused. The log names it."
      - alert: QuoteguardLoginSlowed
        expr: increase(quoteguard_slowdowns_total[2m]) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "A login has been sending faster than its quota for five minutes."
      - alert: QuoteguardBlind
        expr: increase(quoteguard_blind_seconds_total[5m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "The daemon was paused, and read no input for longer than watchdogMs."
      - alert: QuoteguardClockDrift
        expr: abs(quoteguard_clock_ahead_seconds) > 0.5
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: "The daemon's clock is over half a second from the system's. Restart it outside trading hours."
      - alert: QuoteguardFallingBehind
        expr: quoteguard_ring_depth / ignoring(ring) group_left quoteguard_ring_capacity > 0.5
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: "The ring {{ $labels.ring }} is over half full, so purges wait."
      - alert: QuoteguardSlowDecisions
        expr: quoteguard_latency_seconds{quantile="0.99"} > 0.01
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "One decision in a hundred takes more than 10 ms."
      - alert: QuoteguardStaleTrip
        expr: increase(quoteguard_stale_trips_total[5m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "Fills that came over a minute late would have tripped. Nothing was blocked, so check the positions."
      - alert: QuoteguardFillWithoutPrice
        expr: increase(quoteguard_executions_without_price_total[5m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "Fills without a price add nothing to a notional limit."
      - alert: QuoteguardFillWithoutGreeks
        expr: increase(quoteguard_executions_without_greeks_total[5m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "Fills in series without greeks are counted as whole contracts of model delta and vega."
      - alert: QuoteguardQuotesStillUp
        expr: increase(quoteguard_quotes_still_up_total[5m]) > 0
        labels: { severity: critical }
        annotations:
          summary: "A fill came well after its class was purged, so the quotes may still be at the exchange. Pull them there."
