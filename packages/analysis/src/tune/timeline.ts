import { TIMELINE_PARTS } from "@quoteguard/console/report/tuning";
import { type Instant, NANOS_PER_MS } from "@quoteguard/core/model/time/instant";

/** One day's first and last execution. */
export interface TradingDay {
  from: Instant;
  to: Instant;
}

/** The Unix millisecond at which each part of the timeline starts. The nights between the days take no room. */
export function divideTimeline(days: TradingDay[]): number[] {
  const spans = days.map(({ from, to }) => ({ start: toMs(from), length: toMs(to) - toMs(from) + 1 }));
  const partMs = spans.reduce((sum, { length }) => sum + length, 0) / TIMELINE_PARTS;
  const starts: number[] = [];
  let before = 0;
  for (const { start, length } of spans) {
    while (starts.length < TIMELINE_PARTS && starts.length * partMs < before + length) {
      starts.push(Math.floor(start + starts.length * partMs - before));
    }
    before += length;
  }
  return starts;
}

export function timelinePart(starts: number[], time: Instant): number {
  const ms = toMs(time);
  let [low, high] = [0, starts.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (starts[middle] <= ms) low = middle;
    else high = middle;
  }
  return low;
}

function toMs({ seconds, nanos }: Instant): number {
  return seconds * 1000 + Math.floor(nanos / NANOS_PER_MS);
}
