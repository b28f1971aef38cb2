import {
  countersOf,
  type Distribution,
  type Peaks,
  QUANTILES,
  TIMELINE_PARTS,
  type Timeline,
} from "@quoteguard/console/report/tuning";
import type { RollingThresholds } from "@quoteguard/core/model/events";
import type { CounterName, Counters } from "@quoteguard/core/model/notifications";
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

/** Reads the counters of each book under its set in `sets`, which never trips. */
export function measurePeaks(
  tape: Tape,
  sets: Map<number, RollingThresholds>,
  reenterAfterMs: number,
): Map<number, BookPeaks> {
  const player = new Player(tape, {
    reenterAfterMs,
    span: {},
    sets,
    withoutThresholdEvents: true,
    withoutGroups: true,
  });
  const { shard } = player.rules;
  const gauges = new Map([...sets].map(([book, set]) => [book, new Gauge(set)]));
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
  private readonly dials: { name: CounterName; byMinute: number[]; byPart: number[] }[];
  private minute = -1;

  constructor(private readonly set: RollingThresholds) {
    this.dials = countersOf(set).map((name) => ({ name, byMinute: [], byPart: new Array(TIMELINE_PARTS).fill(0) }));
  }

  read(counters: Counters, minute: number, part: number): void {
    for (const { name, byMinute, byPart } of this.dials) {
      const reading = counters[name] ?? 0;
      byMinute.push(Math.max(reading, minute === this.minute ? (byMinute.pop() ?? 0) : 0));
      byPart[part] = Math.max(byPart[part], reading);
    }
    this.minute = minute;
  }

  result(): BookPeaks {
    const { dials } = this;
    const { periodMs } = this.set;
    const distributions = Object.fromEntries(dials.map(({ name, byMinute }) => [name, distributionOf(byMinute)]));
    return {
      peaks: { periodMs, minutes: dials[0].byMinute.length, ...distributions } as Peaks,
      timeline: { periodMs, ...Object.fromEntries(dials.map(({ name, byPart }) => [name, byPart])) } as Timeline,
    };
  }
}

/** By nearest rank, so that every figure is a reading that occurred. */
function distributionOf(readings: number[]): Distribution {
  const sorted = Float64Array.from(readings).sort();
  const at = (share: number): number => sorted[Math.ceil(share * sorted.length) - 1] ?? 0;
  return Object.fromEntries(Object.entries(QUANTILES).map(([name, share]) => [name, at(share)])) as Distribution;
}
