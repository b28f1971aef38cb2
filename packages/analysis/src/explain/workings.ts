import { GREEK_SCALE } from "@quoteguard/core/model/limits";
import type { CounterName } from "@quoteguard/core/model/notifications";
import { figure } from "@quoteguard/core/model/words";
import type { WindowedExecution } from "@quoteguard/core/rules/thresholds/inspect";
import { Rate } from "@quoteguard/core/rules/thresholds/rows";

/** How a reader can work a counter out. The rules have already decided, so these sums need not be exact. */
interface Working {
  formula: string;
  /** What one execution weighs, whatever its side. */
  weight(fill: WindowedExecution): number;
  value(legs: Legs): number;
  arithmetic(legs: Legs): string;
}

/** The weights of calls bought, calls sold, puts bought and puts sold. */
type Legs = [number, number, number, number];

const HUNDREDTHS = new Intl.NumberFormat("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const DECIMALS = new Intl.NumberFormat("en-US", { maximumFractionDigits: 4 });

export function percent(value: number): string {
  return `${HUNDREDTHS.format(value)}%`;
}

function dollars(value: number): string {
  return `$${HUNDREDTHS.format(value)}`;
}

function signed(value: number): string {
  return value < 0 ? `(−${DECIMALS.format(-value)})` : DECIMALS.format(value);
}

/** A counter's value or threshold, in its unit. */
export function reading(name: CounterName, value: number): string {
  if (name === "percentage") return percent(value);
  return name === "notional" ? dollars(value) : DECIMALS.format(value);
}

function total(formula: string, weight: Working["weight"], show: (value: number) => string): Working {
  return {
    formula,
    weight,
    value: (legs: Legs): number => legs.reduce((sum, leg) => sum + leg),
    arithmetic: ([callsBought, callsSold, putsBought, putsSold]: Legs): string =>
      `${show(callsBought + putsBought)} + ${show(callsSold + putsSold)}`,
  };
}

function net(formula: string, weight: Working["weight"]): Working {
  return {
    formula,
    weight,
    value: ([callsBought, callsSold, putsBought, putsSold]: Legs): number =>
      Math.abs(callsBought + putsBought - callsSold - putsSold),
    arithmetic: ([callsBought, callsSold, putsBought, putsSold]: Legs): string =>
      `|${signed(callsBought + putsBought)} − ${signed(callsSold + putsSold)}|`,
  };
}

const contracts = ({ quantity }: WindowedExecution): number => quantity;

function greek(rate: Rate): Working["weight"] {
  return ({ quantity, rates }) => (quantity * rates[rate]) / GREEK_SCALE;
}

export const WORKINGS: Readonly<Record<CounterName, Working>> = {
  percentage: {
    formula: "|calls bought − calls sold| + |puts bought − puts sold|, in shares",
    weight: ({ quantity, denominator = Infinity }) => (quantity * 100) / denominator,
    value: ([callsBought, callsSold, putsBought, putsSold]) =>
      Math.abs(callsBought - callsSold) + Math.abs(putsBought - putsSold),
    arithmetic: ([callsBought, callsSold, putsBought, putsSold]) =>
      `|${percent(callsBought)} − ${percent(callsSold)}| + |${percent(putsBought)} − ${percent(putsSold)}|`,
  },
  volume: total("bought + sold", contracts, figure),
  delta: {
    formula: "|(calls bought + puts sold) − (calls sold + puts bought)|",
    weight: contracts,
    value: ([callsBought, callsSold, putsBought, putsSold]) =>
      Math.abs(callsBought + putsSold - callsSold - putsBought),
    arithmetic: ([callsBought, callsSold, putsBought, putsSold]) =>
      `|(${figure(callsBought)} + ${figure(putsSold)}) − (${figure(callsSold)} + ${figure(putsBought)})|`,
  },
  vega: net("|bought − sold|", contracts),
  executions: total("purchases + sales", () => 1, figure),
  notional: total(
    "bought + sold, in quantity × price × 100",
    ({ quantity, rates }) => (quantity * rates[Rate.Price]) / 100,
    dollars,
  ),
  modelDelta: net("|bought − sold|, in quantity × delta", greek(Rate.Delta)),
  modelVega: net("|bought − sold|, in quantity × vega", greek(Rate.Vega)),
};

/** The sums of the whole window or, with `everyPeriod`, of the newest executions over which the counter is greatest. */
export function workOut(
  { weight, value }: Working,
  entries: readonly WindowedExecution[],
  everyPeriod: boolean,
): { legs: Legs; length: number } {
  const legs: Legs = [0, 0, 0, 0];
  let greatest = { legs, length: entries.length };
  entries.toReversed().forEach((fill, index) => {
    legs[(fill.seriesLow & 1) * 2 + Number(fill.sell)] += weight(fill);
    if (everyPeriod && value(legs) >= value(greatest.legs)) greatest = { legs: [...legs], length: index + 1 };
  });
  return greatest;
}
