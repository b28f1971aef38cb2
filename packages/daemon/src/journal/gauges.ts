import type { Instant } from "@quoteguard/core/model/time/instant";

/** Each of these threads raises a counter for as long as it is alive. */
export enum Beat {
  Main = 0,
  Feed = 1,
  Mirror = 2,
  Tls = 3,
  Cluster = 4,
  PurgePorts = 5,
}

enum Gauge {
  /** The segment that the mirror has reached. */
  MirrorSegment = 6,
  /** One 64-bit integer, so that it is read whole: seconds above nanoseconds. */
  Clock = 8,
  Words = 10,
}

export function createGauges(): SharedArrayBuffer {
  return new SharedArrayBuffer(Gauge.Words * Int32Array.BYTES_PER_ELEMENT);
}

/** What the journal's writer, the mirror and the watchdog tell each other through shared memory. */
export class Gauges {
  private readonly words: Int32Array;
  private readonly clocks: BigUint64Array;

  constructor(buffer: SharedArrayBuffer) {
    this.words = new Int32Array(buffer);
    this.clocks = new BigUint64Array(buffer, Gauge.Clock * Int32Array.BYTES_PER_ELEMENT, 1);
  }

  /** Only that thread writes its counter, and a purge must not wait for the fence of an atomic addition. */
  beat(thread: Beat): void {
    this.words[thread]++;
  }

  beatsOf(thread: Beat): number {
    return Atomics.load(this.words, thread);
  }

  /** For a thread that was ended on purpose. */
  forget(thread: Beat): void {
    Atomics.store(this.words, thread, 0);
  }

  /** 0 until the mirror has started. */
  get mirrorSegment(): number {
    return Atomics.load(this.words, Gauge.MirrorSegment);
  }

  set mirrorSegment(segment: number) {
    if (Atomics.exchange(this.words, Gauge.MirrorSegment, segment) !== segment) {
      Atomics.notify(this.words, Gauge.MirrorSegment);
    }
  }

  /** Returns early if the mirror reaches another segment. */
  waitForMirror(timeoutMs: number): void {
    Atomics.wait(this.words, Gauge.MirrorSegment, this.mirrorSegment, timeoutMs);
  }

  /** A moment such that every record with an earlier time is in the journal already. */
  get clock(): Instant {
    const clock = Atomics.load(this.clocks, 0);
    return { seconds: Number(clock >> 32n), nanos: Number(clock & 0xffffffffn) };
  }

  set clock({ seconds, nanos }: Instant) {
    Atomics.store(this.clocks, 0, (BigInt(seconds >>> 0) << 32n) | BigInt(nanos));
  }
}
