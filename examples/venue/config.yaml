# For every scenario in this folder.
badges:
  MM01:
    thresholds: { periodMs: 1000, percentage: 250, volume: 400 }
  MM02:
    thresholds: { periodMs: 1000, volume: 400, delta: 150 }
  MM03:
    thresholds: { periodMs: 1000, volume: 200 }
venue:
  classes:
    XYZ: { primary: MM01 }
  acceptableTradeRange:
    amounts: { penny: 0.15 }
    postingPeriodMs: 200
    iterations: 3
