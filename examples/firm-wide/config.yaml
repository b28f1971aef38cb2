# A firm with a badge on each of three exchanges. No badge reaches 250 contracts in the sweep, but together they pass 400.
#
#   quoteguard replay examples/firm-wide/sweep.csv --config examples/firm-wide/config.yaml
thresholds: { periodMs: 1000, volume: 250, netting: every-period }

groups:
  ACME:
    badges: [BX01, CB01, MX01]
    thresholds: { periodMs: 1000, volume: 400, netting: every-period }
