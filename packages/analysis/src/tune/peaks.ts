import {
  COUNTERS,
  type Distribution,
  type Peaks,
  QUANTILES,
  TIMELINE_PARTS,
  type Timeline,
} from "@quoteguard/console/report/tuning";
import type { Counters, ThresholdName } from "@quoteguard/core/model/notifications";
import { timeOf } from "@quoteguard/core/records/records";
import { Outcome } from "@quoteguard/core/records/verdict";
import { viewBook } from "@quoteguard/core/rules/thresholds/inspect";
import { Player } from "./player.ts";
import type { Tape } from "./tape.ts";
import { timelinePart } from "./timeline.ts";

export interface BookPeaks {
  peaks: Peaks;
  timeline: Timeline;
}

/** Reads the counters of each book over its period in `periods`, with no threshold to empty a window. */
export function measurePeaks(tape: Tape, periods: Map<number, number>, reenterAfterMs: number): Map<number, BookPeaks> {
  const sets = new Map([...periods].map(([book, periodMs]) => [book, { periodMs }]));
  const player = new Player(tape, { reenterAfterMs, sets, withoutThresholdEvents: true });
  const { shard } = player.rules;
  const gauges = new Map([...periods].map(([book, periodMs]) => [book, new Gauge(periodMs)]));
  player.play({
    execution(book: number, words: Int32Array, at: number, outcome: Outcome): void {
      if (outcome === Outcome.Late) return;
      const { badge, optionsClass } = tape.books[book];
      const { counters } = viewBook(shard, shard.books.book(badge, optionsClass));
      const time = timeOf(words, at);
      gauges.get(book)?.read(counters, Math.floor(time.seconds / 60), timelinePart(tape.timeline, time));
    },
  });
  return new Map([...gauges].map(([book, gauge]) => [book, gauge.result()]));
}

class Gauge {
  private readonly byMinute = byCounter((): number[] => []);
  private readonly byPart = byCounter(() => new Array<number>(TIMELINE_PARTS).fill(0));
  private minute = -1;

  constructor(private readonly periodMs: number) {}

  read(counters: Counters, minute: number, part: number): void {
    for (const name of COUNTERS) {
      const peaks = this.byMinute[name];
      peaks.push(Math.max(counters[name], minute === this.minute ? (peaks.pop() ?? 0) : 0));
      this.byPart[name][part] = Math.max(this.byPart[name][part], counters[name]);
    }
    this.minute = minute;
  }

  result(): BookPeaks {
    const { periodMs, byMinute, byPart } = this;
    return {
      peaks: { periodMs, minutes: byMinute.volume.length, ...byCounter((name) => distributionOf(byMinute[name])) },
      timeline: { periodMs, ...byPart },
    };
  }
}

function byCounter<Value>(make: (name: ThresholdName) => Value): Record<ThresholdName, Value> {
  return Object.fromEntries(COUNTERS.map((name) => [name, make(name)])) as Record<ThresholdName, Value>;
}

/** By nearest rank, so that every figure is a reading that occurred. */
function distributionOf(readings: number[]): Distribution {
  const sorted = Float64Array.from(readings).sort();
  const at = (share: number): number => sorted[Math.ceil(share * sorted.length) - 1] ?? 0;
  return Object.fromEntries(Object.entries(QUANTILES).map(([name, share]) => [name, at(share)])) as Distribution;
}
