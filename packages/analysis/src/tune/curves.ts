import { type Curve, type Lever, valueIn } from "@quoteguard/console/report/tuning";
import { ascending, ceilingOf, geometric, leversOf, type Subject, stepsPerUnit } from "./levers.ts";
import type { TryBook } from "./trials.ts";

const POINTS = 16;
/** Four thresholds, each alone and with the others, at its points and its present value. */
export const CURVE_RUNS = 4 * 2 * (POINTS + 1);

export function traceCurves(subject: Subject, tryBook: TryBook): Promise<Curve[]> {
  const { book, present } = subject;
  const trace = async (threshold: Lever): Promise<Curve> => {
    const points = valuesFor(subject, threshold).map(async (value) => {
      const withOthers = { ...present, [threshold]: value };
      const alone = "periodMs" in present ? { periodMs: present.periodMs, [threshold]: value } : withOthers;
      const results = await Promise.all([tryBook(book, alone), tryBook(book, withOthers)]);
      return { value, alone: results[0].effect, withOthers: results[1].effect };
    });
    return { threshold, points: await Promise.all(points) };
  };
  return Promise.all(leversOf(present).map(trace));
}

/** Round figures from about a typical minute's peak up to the value that nothing exceeds, and the present value. */
function valuesFor(subject: Subject, lever: Lever): number[] {
  const high = ceilingOf(subject, lever) / stepsPerUnit(lever);
  const typical = lever === "contractLimit" ? high / 100 : subject.peaks[lever].p50;
  const low = Math.max(1, Math.min(Math.max(typical, high / 200), high / 8));
  const round = geometric(low, high, POINTS).map((value) => Math.round(Number(value.toPrecision(2))));
  const present = valueIn(subject.present, lever);
  return ascending([...round.slice(0, -1).filter((value) => value < high), high, present ?? high]);
}
