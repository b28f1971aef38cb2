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
  /** For each trip, a bit for each lever that was exceeded. */
  exceeded: number[];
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

  /** `set` has the period, and never trips. `back` is from `Fills.reentries`. */
  constructor(
    private readonly probe: Probe,
    private readonly fills: Fills,
    private readonly back: Int32Array,
    private readonly set: Thresholds,
  ) {
    this.levers = leversInUse(set);
    const width = this.levers.length;
    // A share's denominator depends on the period before its fill, and the share then counts for a period more.
    this.memoryMs = "periodMs" in set ? set.periodMs * (set.percentage === undefined ? 1 : 2) : Infinity;
    this.untripped = probe.read(fills, set, this.levers, 0, fills.length);
    this.blocks = new Float64Array(Math.ceil(fills.length / BLOCK_FILLS) * width);
    for (let cell = 0; cell < this.untripped.length; cell++) {
      const block = Math.floor(cell / width / BLOCK_FILLS) * width + (cell % width);
      this.blocks[block] = Math.max(this.blocks[block], this.untripped[cell]);
    }
  }

  /** `limits` has a value for each lever. */
  forecast(limits: readonly number[]): Forecast {
    const { day, contractsBefore, length } = this.fills;
    const found: Forecast = { purges: 0, worstDay: 0, contractsAvoided: 0, quiet: limits.map(() => 0), exceeded: [] };
    this.work += Work.Forecast;
    let [today, purgesToday] = [-1, 0];
    for (let trip = this.findTrip(0, limits, found); trip < length; ) {
      const back = this.back[trip];
      purgesToday = day[trip] === today ? purgesToday + 1 : 1;
      today = day[trip];
      found.purges++;
      found.worstDay = Math.max(found.worstDay, purgesToday);
      found.contractsAvoided += contractsBefore[back] - contractsBefore[trip + 1];
      trip = back === length ? length : this.findTripAfresh(back, limits, found);
    }
    return found;
  }

  /** The first fill from `from` on that exceeds a limit, or else the number of fills. */
  private findTrip(from: number, limits: readonly number[], found: Forecast): number {
    const { length } = this.fills;
    for (let fill = from; fill < length; ) {
      const block = Math.floor(fill / BLOCK_FILLS);
      const end = Math.min((block + 1) * BLOCK_FILLS, length);
      const isQuiet = fill % BLOCK_FILLS === 0 && this.scan(this.blocks, block, block + 1, limits, found.quiet) > block;
      const trip = isQuiet ? end : this.scan(this.untripped, fill, end, limits, found.quiet);
      if (trip < end) {
        found.exceeded.push(exceededAt(this.untripped, trip, limits));
        return trip;
      }
      fill = end;
    }
    return length;
  }

  /** As `findTrip`, from an empty window. The rules count only as far as some forecast has got without a trip. */
  private findTripAfresh(from: number, limits: readonly number[], found: Forecast): number {
    let stretch = this.afresh.get(from);
    if (stretch === undefined) {
      stretch = { rows: new Float64Array(0), end: this.fills.firstAfter(from, this.memoryMs) };
      this.afresh.set(from, stretch);
    }
    for (let scanned = 0; ; ) {
      const counted = stretch.rows.length / limits.length;
      const trip = this.scan(stretch.rows, scanned, counted, limits, found.quiet);
      if (trip < counted) {
        found.exceeded.push(exceededAt(stretch.rows, trip, limits));
        return from + trip;
      }
      if (from + counted === stretch.end) return this.findTrip(stretch.end, limits, found);
      const to = Math.min(from + Math.max(FIRST_STRETCH_FILLS, counted * 4), stretch.end);
      stretch.rows = this.probe.read(this.fills, this.set, this.levers, from, to);
      this.work += Work.Forecast + (to - from) * Work.Counting;
      scanned = counted;
    }
  }

  /** The first row in `[from, to)` that exceeds a limit, or else `to`. Those before it are taken into `quiet`. */
  private scan(rows: Float64Array, from: number, to: number, limits: readonly number[], quiet: number[]): number {
    const width = limits.length;
    let row = from;
    for (; row < to && exceededAt(rows, row, limits) === 0; row++) {
      for (let lever = 0; lever < width; lever++) {
        if (rows[row * width + lever] > quiet[lever]) quiet[lever] = rows[row * width + lever];
      }
    }
    this.work += row - from + 1;
    return row;
  }
}

function exceededAt(rows: Float64Array, row: number, limits: readonly number[]): number {
  let bits = 0;
  for (let lever = 0; lever < limits.length; lever++) {
    if (rows[row * limits.length + lever] > limits[lever]) bits |= 1 << lever;
  }
  return bits;
}
