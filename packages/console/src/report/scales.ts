/** Puts a value on an axis, from 0 at its start to 1 at its end. */
export interface Scale {
  at(value: number): number;
  ticks: number[];
}

export function linearScale(most: number): Scale {
  const step = Math.max(1, roundUp(most / 3));
  const steps = Math.max(1, Math.ceil(most / step));
  return {
    at: (value) => value / (steps * step),
    ticks: Array.from({ length: steps + 1 }, (_, index) => index * step),
  };
}

/** The share of an axis that one label needs. */
const LABEL_WIDTH = 0.2;

/** Values below `low` are put at the start. */
export function logScale(low: number, high: number): Scale {
  const [from, to] = high > low ? [low, high] : [low / 2, low * 2];
  const within = (ticks: number[]): number[] => ticks.filter((tick) => tick >= from && tick <= to);
  const choices = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]].map((digits) => within(decades(digits)));
  const at = (value: number): number => Math.log(Math.max(value, from) / from) / Math.log(to / from);
  const hasRoom = (ticks: number[]): boolean =>
    ticks.slice(1).every((tick, before) => at(tick) - at(ticks[before]) >= LABEL_WIDTH);
  return { at, ticks: choices.find(hasRoom) ?? choices[3].filter((_, index) => index % 2 === 0) };
}

/** Logarithmic, but with a place for 0, so that three purges and three hundred can be read from one plot. */
export function countScale(most: number, unit = 1, round: number[] = decades(most > 30 ? [1] : [1, 3])): Scale {
  const top = Math.max(most, unit * 3);
  const ticks = [0, ...round.filter((tick) => tick >= unit && tick <= top)];
  return { at: (value) => Math.log1p(value / unit) / Math.log1p(top / unit), ticks };
}

const ROUND_DURATIONS_MS = [1, 10, 100, 1000, 10_000, 60_000, 600_000, 3_600_000, 36_000_000, 360_000_000];

/** `unitMs` is about what one purge costs. */
export function durationScale(mostMs: number, unitMs: number): Scale {
  return countScale(mostMs, Math.max(unitMs, 1), ROUND_DURATIONS_MS);
}

/** By the square root, so that one burst does not flatten the rest of the day. */
export function rootScale(most: number): Scale {
  const round = decades([1, 2, 5]);
  const high = round.findLast((tick) => tick <= most) ?? 1;
  const middle = round.findLast((tick) => tick <= high / 4);
  return { at: (value) => Math.sqrt(value / most), ticks: middle === undefined ? [0, high] : [0, middle, high] };
}

function decades(digits: number[]): number[] {
  return Array.from({ length: 16 }, (_, power) => digits.map((digit) => digit * 10 ** power)).flat();
}

function roundUp(value: number): number {
  return decades([1, 2, 5]).find((round) => round >= value) ?? value;
}

/** Plots place their marks in percent, so that they stretch with the page while their text keeps its size. */
export function across(scale: Scale, value: number): string {
  return share(scale.at(value));
}

export function up(scale: Scale, value: number): string {
  return share(1 - scale.at(value));
}

export function share(part: number): string {
  return `${(part * 100).toFixed(2)}%`;
}
