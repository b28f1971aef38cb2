thresholds: { periodMs: 1000, volume: 100 }
input:
  columns: { badge: ClientAccountID }
