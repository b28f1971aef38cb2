# Each case is well for ten minutes, when nothing may fire, and then goes wrong, when its alert alone must.
rule_files: [alerts.yaml]
evaluation_interval: 15s
tests:
  - name: Down
    interval: 1m
    input_series:
      - { series: 'up{job="quoteguard"}', values: 1x10 0x10 }
    promql_expr_test:
      - &quiet { expr: 'ALERTS{alertstate="firing"}', eval_time: 10m, exp_samples: [] }
      - expr: &firing count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardDown"}', value: 1 }]
  - name: Stalled
    interval: 1m
    input_series:
      - { series: "quoteguard_heartbeats_total", values: 0+600x10 6000x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardStalled"}', value: 1 }]
  - name: Unhealthy
    interval: 1m
    input_series:
      - { series: 'quoteguard_problems{kind="feed"}', values: _x11 1x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardUnhealthy"}', value: 1 }]
  - name: NeedsUpkeep
    interval: 1m
    input_series:
      - { series: 'quoteguard_problems{kind="reload"}', values: _x11 1x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardNeedsUpkeep"}', value: 1 }]
  - name: NobodyListens
    interval: 1m
    input_series:
      - { series: "quoteguard_listeners", values: 0x10 0x10 }
      - { series: "quoteguard_executions_total", values: 5x10 6+1x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardNobodyListens"}', value: 1 }]
  - name: QuotedWithoutFills
    interval: 1m
    input_series:
      - { series: "quoteguard_badges_without_fills", values: 0x10 2x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardQuotedWithoutFills"}', value: 1 }]
  - name: FillLost
    interval: 1m
    input_series:
      - { series: "quoteguard_lost_fills_total", values: 3x10 4+1x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardFillLost"}', value: 1 }]
  - name: UnplannedPurge
    interval: 1m
    input_series:
      - { series: 'quoteguard_purges_total{reason="volume"}', values: 0+1x10 11+1x10 }
      - { series: 'quoteguard_purges_total{reason="fault"}', values: 0x10 1+1x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardUnplannedPurge"}', value: 1 }]
  - name: GroupLocked
    interval: 1m
    input_series:
      - { series: "quoteguard_locked_groups", values: 0x10 1x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardGroupLocked"}', value: 1 }]
  - name: ParticipantBlocked
    interval: 1m
    input_series:
      - { series: "quoteguard_blocked_participants", values: 0x10 1x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardParticipantBlocked"}', value: 1 }]
  - name: ReentryRequested
    interval: 1m
    input_series:
      - { series: "quoteguard_reentry_requests", values: 0x8 1 1 1x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardReentryRequested"}', value: 1 }]
  - name: LimitsLoosened
    interval: 1m
    input_series:
      - { series: "quoteguard_limits_loosened", values: 0x10 1x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardLimitsLoosened"}', value: 1 }]
  - name: FeedAlarm
    interval: 1m
    input_series:
      - { series: "quoteguard_alarms_total", values: 0x10 1+1x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardFeedAlarm"}', value: 1 }]
  - name: GapFill
    interval: 1m
    input_series:
      - { series: "quoteguard_fix_gap_fills_total", values: 0x10 1+1x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardGapFill"}', value: 1 }]
  - name: MessagesRefused
    interval: 1m
    input_series:
      - { series: "quoteguard_refusals_total", values: 0+1x10 20+10x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardMessagesRefused"}', value: 1 }]
  - name: LoginSlowed
    interval: 1m
    input_series:
      - { series: "quoteguard_slowdowns_total", values: 0x8 5 9 20+10x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardLoginSlowed"}', value: 1 }]
  - name: Blind
    interval: 1m
    input_series:
      - { series: "quoteguard_blind_seconds_total", values: 0x10 2+2x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardBlind"}', value: 1 }]
  - name: ClockDrift
    interval: 1m
    input_series:
      - { series: "quoteguard_clock_ahead_seconds", values: 0.01x10 -2x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardClockDrift"}', value: 1 }]
  - name: FallingBehind
    interval: 1m
    input_series:
      - { series: "quoteguard_ring_capacity", values: 4096x10 4096x10 }
      - { series: 'quoteguard_ring_depth{ring="shard-0"}', values: 9x10 4000x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardFallingBehind"}', value: 1 }]
  - name: SlowDecisions
    interval: 1m
    input_series:
      - { series: 'quoteguard_latency_seconds{quantile="0.99"}', values: 0.0002x10 0.05x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardSlowDecisions"}', value: 1 }]
  - name: StaleTrip
    interval: 1m
    input_series:
      - { series: "quoteguard_stale_trips_total", values: 0x10 1+1x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardStaleTrip"}', value: 1 }]
  - name: FillWithoutPrice
    interval: 1m
    input_series:
      - { series: "quoteguard_executions_without_price_total", values: 0x10 1+1x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardFillWithoutPrice"}', value: 1 }]
  - name: FillWithoutGreeks
    interval: 1m
    input_series:
      - { series: "quoteguard_executions_without_greeks_total", values: 0x10 1+1x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardFillWithoutGreeks"}', value: 1 }]
  - name: QuotesStillUp
    interval: 1m
    input_series:
      - { series: "quoteguard_quotes_still_up_total", values: 0x10 1+1x10 }
      - { series: 'up{job="quoteguard"}', values: 1x21 }
    promql_expr_test:
      - *quiet
      - expr: *firing
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="QuoteguardQuotesStillUp"}', value: 1 }]
