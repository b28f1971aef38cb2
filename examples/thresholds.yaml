thresholds: { periodMs: 1000, percentage: 100, volume: 250, delta: 200, vega: 150 }
groups:
  ACME:
    badges: [MM01, MM02]
    multiTrigger: { periodMs: 10000, triggers: 2 }
    clearingFirm: CLR1
