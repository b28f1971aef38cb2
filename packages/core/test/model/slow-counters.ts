// The counters of a list of executions, in exact fractions and BigInts. It shares no code with the engine.

const gcd = (a, b) => (b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b));
export const fraction = (n, d) => [n / gcd(n, d), d / gcd(n, d)];
const plus = ([a, b], [c, d]) => (b === d ? [a + c, b] : fraction(a * d + c * b, b * d));
const abs = ([n, d]) => [n < 0n ? -n : n, d];
const compare = ([a, b], [c, d]) => a * d - c * b;

/** A number with at most four decimals, exactly. */
const exactly = (number) => [BigInt(Math.round(number * 10_000)), 10_000n];
const times = (whole, [n, d]) => [BigInt(whole) * n, d];
const total = (fills, of) => fills.reduce((sum, fill) => plus(sum, of(fill)), [0n, 1n]);
const ONE = [1n, 1n];

const COUNTERS = {
  percentage: (fills) => {
    const net = (put) => abs(total(fills, (fill) => times(fill.put === put ? 100 : 0, fill.share)));
    return plus(net(false), net(true));
  },
  volume: (fills) => total(fills, (fill) => times(fill.quantity, ONE)),
  delta: (fills) => abs(total(fills, (fill) => times(fill.sign * (fill.put ? -1 : 1) * fill.quantity, ONE))),
  vega: (fills) => abs(total(fills, (fill) => times(fill.sign * fill.quantity, ONE))),
  executions: (fills) => total(fills, () => ONE),
  notional: (fills) => total(fills, (fill) => times(fill.quantity * 100, exactly(fill.notional))),
  modelDelta: (fills) => abs(total(fills, (fill) => times(fill.sign * fill.quantity, exactly(fill.modelDelta)))),
  modelVega: (fills) => abs(total(fills, (fill) => times(fill.sign * fill.quantity, exactly(fill.modelVega)))),
};

/** Tests a window against a set. `ties` names the counters that are exactly at their thresholds. */
export function judge(window, set, isOfGroup) {
  const runs = set.netting === "every-period" ? window.map((_, first) => window.slice(first)) : [window];
  const result = { reasons: [], counters: {}, ties: [] };
  for (const [name, counter] of Object.entries(COUNTERS)) {
    const isShown = name === "percentage" ? !isOfGroup : ["volume", "delta", "vega"].includes(name) || name in set;
    if (!isShown) continue;
    const [n, d] = runs.map(counter).reduce((most, value) => (compare(value, most) > 0n ? value : most));
    const scale = name === "percentage" ? 100n : 10_000n;
    result.counters[name] = Number((2n * n * scale + d) / (2n * d)) / Number(scale);
    const excess = name in set ? compare([n, d], exactly(set[name])) : -1n;
    if (excess > 0n) result.reasons.push(name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`));
    if (excess === 0n) result.ties.push(name);
  }
  return result;
}
