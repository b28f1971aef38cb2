import { Byte, digitsIn, nanosIn, type OwnTime } from "@quoteguard/core/intake/plain-bytes";
import { InputError } from "@quoteguard/core/model/input-error";
import type { Settings } from "@quoteguard/core/model/settings";
import { TimeParser } from "@quoteguard/core/model/time/parse-time";

const MINUTE = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:$/;
const MINUTE_BYTES = "2026-03-02 09:30:".length;

/** Reads `2026-03-02 09:30:00.123` in the configured zone. Only a new minute makes garbage. */
export class WallTimes {
  private readonly parser: TimeParser;
  private readonly minute: Uint8Array = new Uint8Array(MINUTE_BYTES);
  private minuteStart = 0;
  private isReadable = false;

  constructor(settings: Settings) {
    this.parser = new TimeParser(settings);
  }

  /** Returns false for any other spelling. */
  read(bytes: Uint8Array, start: number, end: number, into: OwnTime): boolean {
    const fraction = start + MINUTE_BYTES + 2;
    if (end < fraction || bytes[end - 1] === Byte.Z || bytes[fraction - 3] !== Byte.Colon) return false;
    const second = digitsIn(bytes, fraction - 2, fraction);
    const nanos = end === fraction ? 0 : bytes[fraction] === Byte.Point ? nanosIn(bytes, fraction + 1, end) : -1;
    if (second < 0 || second > 59 || nanos < 0) return false;
    let same = 0;
    while (same < MINUTE_BYTES && bytes[start + same] === this.minute[same]) same++;
    if (same < MINUTE_BYTES) this.adopt(bytes.subarray(start, start + MINUTE_BYTES));
    into.ownSeconds = (this.minuteStart + second) | 0;
    into.ownNanos = nanos;
    return this.isReadable;
  }

  private adopt(minute: Uint8Array): void {
    const text = String.fromCharCode(...minute);
    this.minute.set(minute);
    this.isReadable = false;
    if (!MINUTE.test(text)) return;
    try {
      const [first, last] = ["00", "59"].map((second) => this.parser.parse(text + second).seconds);
      this.minuteStart = first | 0;
      this.isReadable = last === first + 59;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}
