import { ForwardTime } from "@quoteguard/core/model/time/forward-time";
import { NANOS_PER_MS, NANOS_PER_SECOND } from "@quoteguard/core/model/time/instant";

/** Looked up once, because the global `process` is a getter, which costs as much as reading the clock. */
const monotonicNanos = process.hrtime.bigint;

/** UTC as of its creation, moved on by the monotonic clock alone: setting the system's time moves no window. */
export class LiveClock extends ForwardTime {
  private readonly reading: BigInt64Array = new BigInt64Array(2);
  /** The low and high words of this reading, then those of the one before it. */
  private readonly words: Uint32Array = new Uint32Array(this.reading.buffer);

  constructor() {
    super();
    const nowMs = Date.now();
    this.reading[1] = monotonicNanos();
    this.seconds = Math.floor(nowMs / 1000) | 0;
    this.nanos = ((nowMs % 1000) * NANOS_PER_MS) | 0;
  }

  /** Brings `seconds` and `nanos` up to date, with no garbage. */
  tick(): void {
    const { words } = this;
    this.reading[0] = monotonicNanos();
    const nanos = this.nanos + (words[1] - words[3]) * 2 ** 32 + (words[0] - words[2]);
    const carry = Math.floor(nanos / NANOS_PER_SECOND);
    words[2] = words[0];
    words[3] = words[1];
    this.seconds = (this.seconds + carry) | 0;
    this.nanos = (nanos - carry * NANOS_PER_SECOND) | 0;
  }
}
