import { createLatencyCounts } from "@quoteguard/purge-notifier/latency";
import type { LineOutput } from "@quoteguard/purge-notifier/line-notifier";
import { createRing, RingReader } from "@quoteguard/sharedarraybuffer-ring";
import type { Wiring } from "./wiring.ts";

const LINE_FEED = 0x0a;
const BYTES_PER_RECORD = 64;

export function createLineOutput({ notifierBell, feedBell, toMerge }: Wiring): LineOutput {
  const capacity = toMerge.capacity * BYTES_PER_RECORD;
  return {
    lines: createRing({ slotBytes: 1, capacity, writerBell: notifierBell, readerBell: feedBell }),
    relays: new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT),
    latency: createLatencyCounts(),
  };
}

/** The reading end of a `LineNotifier`. */
export class LineReader {
  private readonly ring: RingReader;
  private readonly bytes: Uint8Array;
  private readonly relayCount: Int32Array;
  private partial: Uint8Array = new Uint8Array(0);

  constructor(output: LineOutput) {
    this.ring = new RingReader(output.lines);
    this.bytes = new Uint8Array(output.lines.slots);
    this.relayCount = new Int32Array(output.relays);
  }

  /** How many relays have come. The lines before them are all there for a `read` that follows. */
  get relays(): number {
    return Atomics.load(this.relayCount, 0);
  }

  /** The whole lines that have arrived, in a buffer of their own. */
  read(): Buffer | undefined {
    const { ring, bytes } = this;
    const count = ring.poll();
    if (count === 0) return undefined;
    const first = bytes.subarray(ring.index, ring.index + count);
    const text = Buffer.concat([this.partial, first, bytes.subarray(0, count - first.length)]);
    ring.advance(count);
    ring.release();
    const end = text.lastIndexOf(LINE_FEED) + 1;
    this.partial = text.subarray(end);
    return end > 0 ? text.subarray(0, end) : undefined;
  }
}
