thresholds: { periodMs: 1000, volume: 100 }
