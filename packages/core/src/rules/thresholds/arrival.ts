import { ExecutionWord, Flag, SeriesWord, Word } from "../../records/layout.ts";
import { Moment } from "./moment.ts";
import { Rate } from "./rows.ts";

/** The execution that is being decided. One object is filled in again and again. */
export class Arrival {
  badge = 0;
  optionsClass = 0;
  seriesHigh = 0;
  seriesLow = 0;
  /** 0 for a buy and 1 for a sell. */
  side = 0;
  quantity = 0;
  /** Each of these two is `Id.None` where the sender gave none. */
  available = 0;
  price = 0;
  isDelayed = false;
  /** Journals from before delayed fills count a resend on arrival, unless it is older than the period. */
  isPlainResend = false;
  /** When it counts. */
  readonly time: Moment = new Moment();
  /** Its `Quoted` row, and that quote's size just before it. */
  quoted = 0;
  quoteSize = 0;
  /** By `Rate`. They are looked up only for a book that has a further counter. */
  readonly rates: Int32Array = new Int32Array(Rate.Count);
  /** Whether `rates` has its series' greeks, so that its group need not look them up again. */
  hasGreeks = false;
  private readonly ownTime: Moment = new Moment();

  read(record: Int32Array, at: number): this {
    const head = record[at + Word.Head];
    this.badge = record[at + Word.Owner];
    this.optionsClass = record[at + Word.Class];
    this.seriesHigh = record[at + SeriesWord.High];
    this.seriesLow = record[at + SeriesWord.Low];
    this.side = Number((head & Flag.Sell) !== 0);
    this.quantity = record[at + ExecutionWord.Quantity];
    this.available = record[at + ExecutionWord.Available];
    this.price = record[at + ExecutionWord.Price];
    this.hasGreeks = this.isDelayed = this.isPlainResend = false;
    this.time.set(record[at + Word.Seconds], record[at + Word.Nanos]);
    if (head & (Flag.Delayed | Flag.Resend)) this.readOwnTime(record, at);
    return this;
  }

  isResentTooLateFor(periodMs: number): boolean {
    return this.isPlainResend && this.isOutside(periodMs);
  }

  private isOutside(periodMs: number): boolean {
    return !this.ownTime.isWithin(periodMs, this.time);
  }

  private readOwnTime(record: Int32Array, at: number): void {
    const flags = record[at + Word.Head] & (Flag.Resend | Flag.OwnTime | Flag.Delayed);
    this.isDelayed = (flags & Flag.Delayed) !== 0;
    this.isPlainResend = flags === (Flag.Resend | Flag.OwnTime);
    this.ownTime.set(record[at + ExecutionWord.OwnSeconds], record[at + ExecutionWord.OwnNanos]);
    if (this.isDelayed && this.ownTime.isBefore(this.time)) this.time.copy(this.ownTime);
  }
}
