import { Byte, digitsIn, nanosIn, type OwnTime } from "@quoteguard/core/intake/plain-bytes";
import { InputError } from "@quoteguard/core/model/input-error";
import type { Settings } from "@quoteguard/core/model/settings";
import { TimeParser } from "@quoteguard/core/model/time/parse-time";

const MINUTE = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:$/;
const MINUTE_BYTES = "2026-03-02 09:30:".length;
const MINUTE_WORDS = 4;

/** Reads `2026-03-02 09:30:00.123` in the configured zone, or with a Z in UTC. Only a new minute costs much, or makes garbage. */
export class MinuteTimes {
  private readonly parser: TimeParser;
  /** The text of the latest minute, as far as its last colon, in words of four bytes. */
  private readonly minute: Int32Array = new Int32Array(MINUTE_WORDS);
  private bytes: Uint8Array = new Uint8Array(0);
  private view: DataView = new DataView(this.bytes.buffer);
  private minuteStart = 0;
  private isUtc = false;
  private isReadable = false;

  constructor(settings: Settings) {
    this.parser = new TimeParser(settings);
  }

  /** Returns false for any other spelling. */
  read(bytes: Uint8Array, start: number, cellEnd: number, into: OwnTime): boolean {
    const isUtc = bytes[cellEnd - 1] === Byte.Z;
    const end = isUtc ? cellEnd - 1 : cellEnd;
    const fraction = start + MINUTE_BYTES + 2;
    if (end < fraction || bytes[fraction - 3] !== Byte.Colon) return false;
    const second = digitsIn(bytes, fraction - 2, fraction);
    const nanos = end === fraction ? 0 : bytes[fraction] === Byte.Point ? nanosIn(bytes, fraction + 1, end) : -1;
    if (second < 0 || second > 59 || nanos < 0) return false;
    if (!this.isLatestMinute(bytes, start) || isUtc !== this.isUtc) this.adopt(start, isUtc);
    into.ownSeconds = (this.minuteStart + second) | 0;
    into.ownNanos = nanos;
    return this.isReadable;
  }

  private isLatestMinute(bytes: Uint8Array, start: number): boolean {
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    let differs = 0;
    for (let word = 0; word < MINUTE_WORDS; word++)
      differs |= this.view.getInt32(start + word * 4, true) ^ this.minute[word];
    return differs === 0;
  }

  private adopt(start: number, isUtc: boolean): void {
    const text = String.fromCharCode(...this.bytes.subarray(start, start + MINUTE_BYTES));
    for (let word = 0; word < MINUTE_WORDS; word++) this.minute[word] = this.view.getInt32(start + word * 4, true);
    this.isUtc = isUtc;
    this.isReadable = false;
    if (!MINUTE.test(text)) return;
    try {
      const [first, last] = ["00", "59"].map((second) => this.parser.parse(text + second + (isUtc ? "Z" : "")).seconds);
      this.minuteStart = first | 0;
      this.isReadable = last === first + 59;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}
