import { NANOS_PER_STAMP, stampNow } from "@quoteguard/sharedarraybuffer-ring";
import * as hdr from "hdr-histogram-js";

/** Stamps wrap here, so no longer latency can be told. */
const HIGHEST_NS = 2 ** 32 * NANOS_PER_STAMP;

/** The members of hdr-histogram-js's JavaScript histogram that let its counts live in shared memory. */
export interface OpenHistogram extends hdr.Histogram {
  _counts: Float64Array;
  valueFromIndex(index: number): number;
}

export function newHistogram(): OpenHistogram {
  const options = { bitBucketSize: 64, autoResize: false, highestTrackableValue: HIGHEST_NS } as const;
  return hdr.build({ ...options, numberOfSignificantValueDigits: 3 }) as OpenHistogram;
}

/** The counts of a histogram of nanoseconds, which one thread records and any thread reads. */
export function createLatencyCounts(): SharedArrayBuffer {
  return new SharedArrayBuffer(newHistogram()._counts.byteLength);
}

export class LatencyRecorder {
  private readonly histogram: OpenHistogram = newHistogram();

  constructor(counts: SharedArrayBuffer) {
    this.histogram._counts = new Float64Array(counts);
  }

  /** Records the time since `stamp`. It is always in range, so a metric can never stop a purge. */
  record(stamp: number, count: number): void {
    this.histogram.recordValueWithCount(((stampNow() - stamp) >>> 0) * NANOS_PER_STAMP, count);
  }
}

/** A copy of what has been recorded so far, in nanoseconds. */
export function readLatency(counts: ArrayBufferLike): hdr.Histogram {
  const histogram = newHistogram();
  new Float64Array(counts).forEach((count, index) => {
    if (count > 0) histogram.recordValueWithCount(histogram.valueFromIndex(index), count);
  });
  return histogram;
}

/** Microseconds from the moment an execution was submitted until its notifications, if any, were encoded. */
export interface Latency {
  count: number;
  p50: number;
  p99: number;
  p999: number;
  max: number;
}

export function summarise(histogram: hdr.Histogram): Latency {
  const at = (percentile: number): number => histogram.getValueAtPercentile(percentile) / 1000;
  return { count: histogram.totalCount, p50: at(50), p99: at(99), p999: at(99.9), max: at(100) };
}
