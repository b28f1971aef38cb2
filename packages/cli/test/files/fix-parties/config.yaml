thresholds: { periodMs: 1000, volume: 100 }
fix: { badgeParty: 12 }
