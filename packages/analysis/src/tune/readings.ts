import type { Lever } from "@quoteguard/console/report/tuning";
import type { Thresholds } from "@quoteguard/core/model/events";
import type { Fills } from "./fills.ts";
import { leversInUse } from "./levers.ts";
import type { Probe } from "./probe.ts";

/** What a set of thresholds would do to one subject by itself. */
export interface Forecast {
  purges: number;
  worstDay: number;
  contractsAvoided: number;
  /** By lever: the highest reading at a fill that did not trip. */
  quiet: number[];
}

const BLOCK_FILLS = 32;
const FIRST_STRETCH_FILLS = 16;
/** What each of these costs, in fills compared with their limits. */
const Work = { Forecast: 150, Counting: 40 };

/**
 * One subject's counters over one period, from which any thresholds can be forecast without another run of the rules.
 * Until the first trip the counters are those of a run in which nothing trips. A trip empties the window, so from the
 * re-entry they are counted afresh, until the window has forgotten the trip and they are as in that run again.
 */
export class Readings {
  readonly levers: readonly Lever[];
  /** Grows with every forecast. It is no clock, so a search that is bounded by it always finds the same. */
  work = 0;
  private readonly untripped: Float64Array;
  /** The highest of `untripped` in each block of fills. */
  private readonly blocks: Float64Array;
  /** By the fill that they start at. */
  private readonly afresh = new Map<number, { rows: Float64Array; end: number }>();
  private readonly memoryMs: number;
  /** Of the forecast that is being made. `exceeded` is of the row at which `scan` last stopped. */
  private readonly limits: Float64Array;
  private readonly quiet: Float64Array;
  private exceeded = 0;

  /** `set` has the period, and never trips. `back` is from `Fills.reentries`. */
  constructor(
    private readonly probe: Probe,
    private readonly fills: Fills,
    private readonly back: Int32Array,
    private readonly set: Thresholds,
  ) {
    this.levers = leversInUse(set);
    const width = this.levers.length;
    this.limits = new Float64Array(width);
    this.quiet = new Float64Array(width);
    // A share's denominator depends on the period before its fill, and the share then counts for a period more.
    this.memoryMs = "periodMs" in set ? set.periodMs * (set.percentage === undefined ? 1 : 2) : Infinity;
    this.untripped = probe.read(fills, set, this.levers, 0, fills.length);
    this.blocks = new Float64Array(Math.ceil(fills.length / BLOCK_FILLS) * width);
    for (let cell = 0; cell < this.untripped.length; cell++) {
      const block = Math.floor(cell / width / BLOCK_FILLS) * width + (cell % width);
      this.blocks[block] = Math.max(this.blocks[block], this.untripped[cell]);
    }
  }

  /** `limits` has a value for each lever. For each trip, `exceeded` gets a number with a bit for each lever that caused it. */
  forecast(limits: readonly number[], exceeded?: number[]): Forecast {
    const { day, contractsBefore, length } = this.fills;
    for (let lever = 0; lever < limits.length; lever++) this.limits[lever] = limits[lever];
    this.quiet.fill(0);
    this.work += Work.Forecast;
    let [today, purges, purgesToday, worstDay, contractsAvoided] = [-1, 0, 0, 0, 0];
    for (let trip = this.findTrip(0); trip < length; ) {
      const back = this.back[trip];
      exceeded?.push(this.exceeded);
      purges++;
      purgesToday = day[trip] === today ? purgesToday + 1 : 1;
      today = day[trip];
      worstDay = Math.max(worstDay, purgesToday);
      contractsAvoided += contractsBefore[back] - contractsBefore[trip + 1];
      trip = back === length ? length : this.findTripAfresh(back);
    }
    const quiet = limits.map((_, lever) => this.quiet[lever]);
    return { purges, worstDay, contractsAvoided, quiet };
  }

  /** The first fill from `from` on that exceeds a limit, or else the number of fills. Quiet blocks are passed whole. */
  private findTrip(from: number): number {
    const { length } = this.fills;
    const blockCount = Math.ceil(length / BLOCK_FILLS);
    const nextBlock = Math.ceil(from / BLOCK_FILLS);
    const end = Math.min(nextBlock * BLOCK_FILLS, length);
    const trip = this.scan(this.untripped, from, end);
    if (trip < end) return trip;
    const block = this.scan(this.blocks, nextBlock, blockCount);
    return block === blockCount ? length : this.scan(this.untripped, block * BLOCK_FILLS, length);
  }

  /** As `findTrip`, from an empty window. The rules count only as far as some forecast has got without a trip. */
  private findTripAfresh(from: number): number {
    let stretch = this.afresh.get(from);
    if (stretch === undefined) {
      stretch = { rows: new Float64Array(0), end: this.fills.firstAfter(from, this.memoryMs) };
      this.afresh.set(from, stretch);
    }
    for (let scanned = 0; ; ) {
      const counted = stretch.rows.length / this.levers.length;
      const trip = this.scan(stretch.rows, scanned, counted);
      if (trip < counted) return from + trip;
      if (from + counted === stretch.end) return this.findTrip(stretch.end);
      const to = Math.min(from + Math.max(FIRST_STRETCH_FILLS, counted * 4), stretch.end);
      stretch.rows = this.probe.read(this.fills, this.set, this.levers, from, to);
      this.work += Work.Forecast + (to - from) * Work.Counting;
      scanned = counted;
    }
  }

  /** The first row in `[from, to)` that exceeds a limit, or else `to`. Those before it are taken into `quiet`. */
  private scan(rows: Float64Array, from: number, to: number): number {
    const { limits, quiet } = this;
    const width = limits.length;
    let row = from;
    for (; row < to; row++) {
      const first = row * width;
      let lever = 0;
      while (lever < width && rows[first + lever] <= quiet[lever]) lever++;
      if (lever === width) continue;
      // The levers before this one are within their limits, as `quiet` is.
      this.exceeded = 0;
      for (; lever < width; lever++) if (rows[first + lever] > limits[lever]) this.exceeded |= 1 << lever;
      if (this.exceeded !== 0) break;
      for (lever = 0; lever < width; lever++) quiet[lever] = Math.max(quiet[lever], rows[first + lever]);
    }
    this.work += row - from + 1;
    return row;
  }
}
