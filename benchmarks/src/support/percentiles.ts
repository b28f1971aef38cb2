import type { Histogram } from "hdr-histogram-js";
import { type Figures, median, medianRatio } from "./figures.ts";

export function atPercentile(rounds: readonly Histogram[], percentile: number): number[] {
  return rounds.map((round) => round.getValueAtPercentile(percentile));
}

export function percentileRatio(ours: readonly Histogram[], theirs: readonly Histogram[], percentile: number): number {
  return medianRatio(atPercentile(ours, percentile), atPercentile(theirs, percentile));
}

/** Each is the median over the rounds, whose histograms hold nanoseconds. */
export function percentiles(name: string, rounds: readonly Histogram[]): Figures {
  const micros = (percentile: number): number => median(atPercentile(rounds, percentile)) / 1000;
  return { [`${name}P50Us`]: micros(50), [`${name}P99Us`]: micros(99), [`${name}P999Us`]: micros(99.9) };
}
