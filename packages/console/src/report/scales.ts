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

/** Values below `low` are put at the start. */
export function logScale(low: number, high: number): Scale {
  const [from, to] = high > low ? [low, high] : [low / 2, low * 2];
  const within = (ticks: number[]): number[] => ticks.filter((tick) => tick >= from && tick <= to);
  const choices = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]].map((digits) => within(decades(digits)));
  const ticks = choices.find(({ length }) => length <= 5) ?? choices[3].filter((_, index) => index % 2 === 0);
  return { at: (value) => Math.log(Math.max(value, from) / from) / Math.log(to / from), ticks };
}

/** Logarithmic, but with a place for 0, so that three purges and three hundred can be read from one plot. */
export function countScale(most: number, unit = 1): Scale {
  const upTo = (digits: number[]): number[] => {
    const ticks = decades(digits);
    return ticks.slice(0, ticks.findIndex((tick) => tick * unit >= most) + 1);
  };
  const ticks = [0, ...(most / unit > 100 ? upTo([1]) : upTo([1, 3]))].map((tick) => tick * unit);
  return { at: (value) => Math.log1p(value / unit) / Math.log1p(ticks[ticks.length - 1] / unit), ticks };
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
