import { Tally } from "@quoteguard/core/rules/merge/tally";
import type { LatencyPoint } from "@quoteguard/protocols/admin/status";
import { type Latency, readLatency, summarise } from "@quoteguard/purge-notifier/latency";
import type { Histogram } from "hdr-histogram-js";

const INTERVAL_MS = 2000;
const INTERVALS_A_MINUTE = 60_000 / INTERVAL_MS;
const POINTS = 5 * INTERVALS_A_MINUTE;

/** Turns the notifier's running counts into percentiles of the recent past. It only reads shared memory. */
export class LatencyWatch {
  /** The last five minutes, oldest first. */
  readonly points: LatencyPoint[] = [];
  private readonly counts: Float64Array;
  private readonly tally: Float64Array;
  /** The counts at the end of each of the last minute's intervals, and at its start. Quiet intervals share a copy. */
  private readonly marks: Float64Array[];
  private readonly timer: NodeJS.Timeout = setInterval(() => this.sample(), INTERVAL_MS).unref();
  private executions: number;
  private sampledAtMs: number = performance.now();

  constructor(counts: SharedArrayBuffer, tally: SharedArrayBuffer) {
    this.counts = new Float64Array(counts);
    this.tally = new Float64Array(tally);
    this.marks = [this.counts.slice()];
    this.executions = this.tally[Tally.Executions];
  }

  lastMinute(): Latency {
    return summarise(between(this.marks[0], this.counts));
  }

  sinceStart(): Histogram {
    return readLatency(this.counts.buffer);
  }

  close(): void {
    clearInterval(this.timer);
  }

  private sample(): void {
    const [nowMs, executions] = [performance.now(), this.tally[Tally.Executions]];
    const previous = this.marks[this.marks.length - 1];
    const mark = executions === this.executions ? previous : this.counts.slice();
    const latency = mark === previous ? undefined : summarise(between(previous, mark));
    this.points.push({
      time: Math.round(Date.now() / 1000),
      executions: Math.round(((executions - this.executions) * 10_000) / (nowMs - this.sampledAtMs)) / 10,
      p50: latency?.count ? latency.p50 : null,
      p99: latency?.count ? latency.p99 : null,
    });
    if (this.points.length > POINTS) this.points.shift();
    if (this.marks.push(mark) > INTERVALS_A_MINUTE + 1) this.marks.shift();
    [this.sampledAtMs, this.executions] = [nowMs, executions];
  }
}

function between(earlier: Float64Array, later: Float64Array): Histogram {
  const counts = later.slice();
  for (let index = 0; index < counts.length; index++) counts[index] -= earlier[index];
  return readLatency(counts.buffer);
}
