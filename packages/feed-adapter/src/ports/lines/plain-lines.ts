import type { ByteNames } from "@quoteguard/core/intake/byte-names";
import { Byte, digitsIn, NOT_PLAIN, priceIn, timeIn } from "@quoteguard/core/intake/plain-bytes";
import { Fill, Quote } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import { MAX_ID_LENGTH, MAX_QUANTITY } from "@quoteguard/core/model/limits";
import { Flag, Id } from "@quoteguard/core/records/layout";
import { FlatObject, Value } from "./flat-object.ts";

/** What a line has turned out to be. */
export enum Plain {
  /** Anything else, right or wrong. It is for the slow path, which alone says what is wrong with a line. */
  No,
  Fill,
  Quote,
  Sync,
  Heartbeat,
}

enum Field {
  Type,
  Time,
  Badge,
  Series,
  Side,
  Quantity,
  Available,
  Price,
  Id,
  Resend,
  BidSize,
  AskSize,
  BidPrice,
  AskPrice,
  Reenter,
  Participant,
}

/** In the order of `Field`. */
const NAMES =
  "type time badge series side quantity available price id resend bidSize askSize bidPrice askPrice reenter participant";

const [EXECUTION, QUOTE, SYNC, HEARTBEAT, BUY, SELL] = ["execution", "quote", "sync", "heartbeat", "buy", "sell"].map(
  (word) => Buffer.from(word),
);

/** Stands for a field that is there and is not plain. `Id.None` is one that is absent. */
const ODD = -2;

/** Decodes the everyday lines in place, with no garbage, into the same numbers as `JSON.parse` and the `EventReader`. */
export class PlainLines {
  readonly fill: Fill = new Fill();
  readonly quote: Quote = new Quote();
  private readonly object: FlatObject = new FlatObject(NAMES.split(" "));

  constructor(private readonly names: ByteNames) {}

  decode(bytes: Uint8Array, start: number, end: number): Plain {
    const { object } = this;
    if (!object.read(bytes, start, end)) return Plain.No;
    if (object.values[Field.Type] === Value.Absent || object.holds(Field.Type, bytes, EXECUTION)) {
      return this.decodeFill(bytes) ? Plain.Fill : Plain.No;
    }
    if (object.holds(Field.Type, bytes, QUOTE)) return this.decodeQuote(bytes) ? Plain.Quote : Plain.No;
    if (object.holds(Field.Type, bytes, SYNC)) return Plain.Sync;
    return object.holds(Field.Type, bytes, HEARTBEAT) ? Plain.Heartbeat : Plain.No;
  }

  private decodeFill(bytes: Uint8Array): boolean {
    const { object, fill } = this;
    const sells = object.holds(Field.Side, bytes, SELL);
    if (!sells && !object.holds(Field.Side, bytes, BUY)) return false;
    fill.flags = sells ? Flag.Sell : 0;
    if (object.values[Field.Resend] === Value.True) fill.flags |= Flag.Resend;
    if (object.values[Field.Time] !== Value.Absent) fill.flags |= Flag.OwnTime;
    fill.quantity = this.whole(Field.Quantity, bytes);
    fill.available = this.whole(Field.Available, bytes);
    fill.price = this.price(Field.Price, bytes);
    if (fill.quantity < 1 || fill.quantity > MAX_QUANTITY || fill.available === ODD || fill.price === ODD) return false;
    return this.isFlag(Field.Resend) && this.decodeTime(bytes) && this.decodeId(bytes) && this.decodeNames(bytes, fill);
  }

  private decodeQuote(bytes: Uint8Array): boolean {
    const { object, quote } = this;
    quote.bidSize = this.whole(Field.BidSize, bytes);
    quote.askSize = this.whole(Field.AskSize, bytes);
    quote.bidPrice = this.price(Field.BidPrice, bytes);
    quote.askPrice = this.price(Field.AskPrice, bytes);
    quote.reenter = object.values[Field.Reenter] === Value.True;
    if (quote.bidSize < 0 || quote.askSize < 0 || quote.bidPrice === ODD || quote.askPrice === ODD) return false;
    if (object.values[Field.Participant] !== Value.Absent) return false;
    return this.isFlag(Field.Reenter) && this.decodeTime(bytes) && this.decodeNames(bytes, quote);
  }

  private decodeNames(bytes: Uint8Array, into: Fill | Quote): boolean {
    const { values, starts, ends } = this.object;
    if (values[Field.Badge] !== Value.Text || values[Field.Series] !== Value.Text) return false;
    into.badge = this.names.badge(bytes, starts[Field.Badge], ends[Field.Badge]);
    return into.badge !== Id.None && this.names.series(bytes, starts[Field.Series], ends[Field.Series], into);
  }

  /** Into `fill`, for a quote too, whose time is checked and then not used. */
  private decodeTime(bytes: Uint8Array): boolean {
    const { fill } = this;
    const { values, starts, ends } = this.object;
    const value = values[Field.Time];
    fill.ownSeconds = 0;
    fill.ownNanos = 0;
    fill.hasWholeSeconds = false;
    if (value === Value.Absent) return true;
    if (value > Value.Number || !timeIn(bytes, starts[Field.Time], ends[Field.Time], fill)) return false;
    // `JSON.parse` forgets decimals that are all zero.
    return value === Value.Text || fill.ownNanos !== 0 || bytes[starts[Field.Time] + 10] !== Byte.Point;
  }

  private decodeId(bytes: Uint8Array): boolean {
    const { values, starts, ends } = this.object;
    const value = values[Field.Id];
    const start = starts[Field.Id];
    const end = ends[Field.Id];
    this.fill.id.clear();
    if (value === Value.Absent) return true;
    if (value > Value.Number || end - start > MAX_ID_LENGTH) return false;
    if (value === Value.Text && (bytes[start] === Byte.Space || bytes[end - 1] === Byte.Space)) return false;
    for (let at = start; value === Value.Number && at < end; at++) if (bytes[at] < Byte.Zero) return false;
    this.fill.id.setBytes(bytes, start, end);
    return true;
  }

  private whole(field: Field, bytes: Uint8Array): number {
    const { values, starts, ends } = this.object;
    if (values[field] === Value.Absent) return Id.None;
    const number = values[field] > Value.Number ? NOT_PLAIN : digitsIn(bytes, starts[field], ends[field]);
    return number === NOT_PLAIN ? ODD : number;
  }

  private price(field: Field, bytes: Uint8Array): number {
    const { values, starts, ends } = this.object;
    if (values[field] === Value.Absent) return Id.None;
    const price = values[field] > Value.Number ? NOT_PLAIN : priceIn(bytes, starts[field], ends[field]);
    return price === NOT_PLAIN ? ODD : price;
  }

  private isFlag(field: Field): boolean {
    const value = this.object.values[field];
    return value !== Value.Text && value !== Value.Number;
  }
}
