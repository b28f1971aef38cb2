import { type Lever, MARGIN_PERCENT, type Soundness, valueIn } from "@quoteguard/console/report/tuning";
import type { Thresholds } from "@quoteguard/core/model/events";
import { byMerit, explore, type Tried } from "./explore.ts";
import { type Fills, gatherFills } from "./fills.ts";
import { leversInUse, neverTripping, PERIODS_MS, type Subject } from "./levers.ts";
import type { Span } from "./player.ts";
import { Probe } from "./probe.ts";
import { type Forecast, Readings } from "./readings.ts";
import { rankOf, roundFigures } from "./round-figures.ts";
import type { Tape } from "./tape.ts";

export interface SearchTask {
  subjects: Subject[];
  budget: number;
  reenterAfterMs: number;
  span: Span;
  /** How many subjects there are in all, of which these may be a part. */
  among: number;
}

/** A set with what is forecast for it. Only a run of the rules confirms that. */
export interface Candidate extends Soundness, Pick<Forecast, "worstDay" | "contractsAvoided"> {
  thresholds: Thresholds;
}

export interface Shortlist {
  /** There are too few fills to tune on, so no candidate is tighter than the present set. */
  isThin: boolean;
  /** The budget, or as much of it as the fills can support. */
  tunedFor: number;
  /** A few for each count of purges. The one to prefer is first. */
  candidates: Candidate[];
  /** The present set, which is among them. */
  asItIs: Candidate;
}

/** The first purge beyond the budget sets a threshold. With fewer fills for each purge up to it, that is an ordinary trade. */
const FILLS_PER_PURGE = 10;
const CANDIDATES_PER_COUNT = 3;
/** A subject gets a unit of effort for two of its fills, and its share of so many more, so that a small input is searched thoroughly. */
const SPARE_EFFORT = 3000;

export function searchAll(tape: Tape, task: SearchTask): Shortlist[] {
  const probe = new Probe();
  const gathered = gatherFills(tape, task.subjects, task.reenterAfterMs, task.span);
  return task.subjects.map(({ present }, index) => search(probe, gathered[index], present, task));
}

interface Entry {
  tried: Tried;
  isOwnPeriod: boolean;
  /** Finding a margin takes several forecasts, so it waits until the shortlist is final. */
  finish(tried: Tried): Candidate;
}

function search(probe: Probe, fills: Fills, present: Thresholds, task: SearchTask): Shortlist {
  const { budget, among } = task;
  const back = fills.reentries(task.reenterAfterMs);
  const supported = supportedBudget(fills, back);
  const isThin = supported < Math.min(budget, 1);
  const tunedFor = isThin ? budget : Math.min(budget, supported);
  const ownPeriod = "periodMs" in present ? present.periodMs : undefined;
  const periods = new Set([ownPeriod, ...(isThin || ownPeriod === undefined ? [] : PERIODS_MS)]);
  const values = leversInUse(present).map((lever) => valueIn(present, lever) as number);

  let shortlist: Entry[] = [];
  let unchanged: Candidate | undefined;
  for (const periodMs of periods) {
    const readings = new Readings(probe, fills, back, neverTripping(present, periodMs ?? 0));
    const shape = periodMs === undefined ? present : { ...present, periodMs };
    unchanged ??= candidateOf(present, readings, values);
    const highest = readings.forecast(values.map(() => Infinity)).quiet;
    // A counter that never moves, such as `notional` without prices, says nothing about its threshold.
    const figures = readings.levers.map((lever, index) =>
      isThin || highest[index] === 0 ? figuresFrom(lever, values[index]) : roundFigures(lever),
    );
    const finish = (tried: Tried): Candidate => candidateOf(shape, readings, withMargin(tried, readings, figures));
    const entries = explore(readings, figures, tunedFor, fills.length / 2 + SPARE_EFFORT / among)
      .filter(({ worstDay }) => worstDay <= tunedFor)
      .map((tried) => ({ tried, isOwnPeriod: periodMs === ownPeriod, finish }));
    shortlist = bestOf([...shortlist, ...entries]);
  }

  const candidates = shortlist.map(({ tried, finish }) => finish(tried));
  const asItIs = unchanged as Candidate;
  // On thin evidence the present set gives way only to one that a smaller budget would get, and that avoids more.
  const isBetter = ({ worstDay, contractsAvoided }: Candidate): boolean =>
    isThin
      ? worstDay < asItIs.worstDay && contractsAvoided > asItIs.contractsAvoided
      : contractsAvoided >= asItIs.contractsAvoided;
  const ranked = [...candidates.filter(isBetter), asItIs, ...candidates.filter((other) => !isBetter(other))];
  return { isThin, tunedFor, candidates: ranked, asItIs };
}

/** The most purges a day for which the busiest day has enough fills, and more bursts than purges. */
function supportedBudget({ day, length }: Fills, back: Int32Array): number {
  let most = -1;
  for (let fill = 0, fills = 0, bursts = 0, burstEnd = 0; fill < length; fill++) {
    if (day[fill] !== day[fill - 1]) [fills, bursts] = [0, 0];
    if (fill >= burstEnd) [bursts, burstEnd] = [bursts + 1, back[fill]];
    most = Math.max(most, Math.min(Math.floor(++fills / FILLS_PER_PURGE), bursts) - 1);
  }
  return most;
}

function figuresFrom(lever: Lever, least: number): number[] {
  return [least, ...roundFigures(lever).filter((figure) => figure > least)];
}

/** Tightness cannot be compared across periods, so among equals the present period stays. */
function bestOf(entries: Entry[]): Entry[] {
  entries.sort(
    (a, b) =>
      b.tried.contractsAvoided - a.tried.contractsAvoided ||
      Number(b.isOwnPeriod) - Number(a.isOwnPeriod) ||
      byMerit(a.tried, b.tried),
  );
  const taken = new Map<number, Tried[]>();
  return entries.filter(({ tried }) => {
    const others = taken.get(tried.worstDay) ?? [];
    if (others.length === CANDIDATES_PER_COUNT || others.some((other) => isSameOutcome(other, tried))) return false;
    taken.set(tried.worstDay, [...others, tried]);
    return true;
  });
}

function isSameOutcome(a: Forecast, b: Forecast): boolean {
  return (
    a.purges === b.purges &&
    a.worstDay === b.worstDay &&
    a.contractsAvoided === b.contractsAvoided &&
    a.quiet.every((reading, lever) => reading === b.quiet[lever])
  );
}

/** The tightest figures that do what `tried` does, each raised toward the margin for as long as that stays so. */
function withMargin(tried: Tried, readings: Readings, figures: (readonly number[])[]): number[] {
  const limits = tried.quiet.map((reading, lever) => figures[lever][rankOf(figures[lever], reading)]);
  for (const [lever, reading] of tried.quiet.entries()) {
    const wanted = rankOf(figures[lever], (reading * (100 + MARGIN_PERCENT)) / 100);
    for (let rank = rankOf(figures[lever], reading) + 1; rank <= wanted; rank++) {
      if (!isSameOutcome(tried, readings.forecast(limits.with(lever, figures[lever][rank])))) break;
      limits[lever] = figures[lever][rank];
    }
  }
  return limits;
}

function candidateOf(shape: Thresholds, readings: Readings, limits: number[]): Candidate {
  const { levers } = readings;
  const exceeded: number[] = [];
  const { worstDay, contractsAvoided, quiet } = readings.forecast(limits, exceeded);
  const margins = quiet.flatMap((reading, lever) => (reading > 0 ? [(100 * limits[lever]) / reading - 100] : []));
  const byTrips = new Map<string, Lever[]>();
  const kinds = [...new Set(exceeded)];
  for (const [index, lever] of levers.entries()) {
    const trips = kinds.map((bits) => (bits >> index) & 1).join("");
    if (trips.includes("1")) byTrips.set(trips, [...(byTrips.get(trips) ?? []), lever]);
  }
  return {
    thresholds: { ...shape, ...Object.fromEntries(levers.map((lever, index) => [lever, limits[index]])) },
    worstDay,
    contractsAvoided,
    marginPercent: margins.length > 0 ? Math.floor(Math.min(...margins)) : undefined,
    actAsOne: [...byTrips.values()].filter((alike) => alike.length > 1),
  };
}
