import type { ByteNames } from "@quoteguard/core/intake/byte-names";
import { Phrase } from "@quoteguard/core/intake/phrase";
import { Byte, digitsIn, NOT_PLAIN, priceIn, timeIn } from "@quoteguard/core/intake/plain-bytes";
import { Fill, Quote } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import { MAX_ID_LENGTH, MAX_QUANTITY } from "@quoteguard/core/model/limits";
import { Flag, Id } from "@quoteguard/core/records/layout";
import { FlatObject, type Member, Value } from "./flat-object.ts";

/** What a line has turned out to be. */
export enum Plain {
  /** Anything else, right or wrong. It is for the slow path, which alone says what is wrong with a line. */
  No,
  Fill,
  Quote,
  Sync,
  Heartbeat,
}

/** All that a fill or a quote is read from. */
export const PLAIN_KEYS = [
  "type",
  "time",
  "badge",
  "series",
  "side",
  "quantity",
  "available",
  "price",
  "id",
  "resend",
  "bidSize",
  "askSize",
  "bidPrice",
  "askPrice",
  "reenter",
  "participant",
] as const;

type Members = Readonly<Record<(typeof PLAIN_KEYS)[number], Member>>;

const [EXECUTION, QUOTE, SYNC, HEARTBEAT, BUY, SELL] = ["execution", "quote", "sync", "heartbeat", "buy", "sell"].map(
  Phrase.of,
);

/** Stands for a field that is there and is not plain. `Id.None` is one that is absent. */
const ODD = -2;

/** Decodes the everyday lines in place, with no garbage, into the same numbers as `JSON.parse` and the `EventReader`. */
export class PlainLines {
  /** It takes the time and the id of a quote too. */
  readonly fill: Fill = new Fill();
  readonly quote: Quote = new Quote();
  private readonly object: FlatObject = new FlatObject();
  private readonly members: Members = Object.fromEntries(
    PLAIN_KEYS.map((key) => [key, this.object.member(key)]),
  ) as Members;

  constructor(private readonly names: ByteNames) {}

  /** See `FlatObject.shape`. */
  get shape(): number | undefined {
    return this.object.shape;
  }

  decode(bytes: Uint8Array, start: number, end: number): Plain {
    const { object } = this;
    const { type } = this.members;
    if (!object.read(bytes, start, end)) return Plain.No;
    if (type.value === Value.Absent || object.holds(type, EXECUTION))
      return this.decodeFill(bytes) ? Plain.Fill : Plain.No;
    if (object.holds(type, QUOTE)) return this.decodeQuote(bytes) ? Plain.Quote : Plain.No;
    if (object.holds(type, SYNC)) return Plain.Sync;
    return object.holds(type, HEARTBEAT) ? Plain.Heartbeat : Plain.No;
  }

  private decodeFill(bytes: Uint8Array): boolean {
    const { object, members, fill } = this;
    const sells = object.holds(members.side, SELL);
    if (!sells && !object.holds(members.side, BUY)) return false;
    fill.flags = (sells ? Flag.Sell : 0) | (members.resend.value === Value.True ? Flag.Resend : 0);
    fill.quantity = wholeOf(members.quantity, bytes);
    fill.available = wholeOf(members.available, bytes);
    fill.price = priceOf(members.price, bytes);
    if (fill.quantity < 1 || fill.quantity > MAX_QUANTITY || fill.available === ODD || fill.price === ODD) return false;
    return isFlag(members.resend) && this.decodeTime(bytes) && this.decodeId(bytes) && this.decodeNames(bytes, fill);
  }

  private decodeQuote(bytes: Uint8Array): boolean {
    const { members, quote } = this;
    this.fill.flags = 0;
    quote.bidSize = wholeOf(members.bidSize, bytes);
    quote.askSize = wholeOf(members.askSize, bytes);
    quote.bidPrice = priceOf(members.bidPrice, bytes);
    quote.askPrice = priceOf(members.askPrice, bytes);
    quote.reenter = members.reenter.value === Value.True;
    if (quote.bidSize < 0 || quote.askSize < 0 || quote.bidPrice === ODD || quote.askPrice === ODD) return false;
    if (members.participant.value !== Value.Absent) return false;
    return isFlag(members.reenter) && this.decodeTime(bytes) && this.decodeId(bytes) && this.decodeNames(bytes, quote);
  }

  private decodeNames(bytes: Uint8Array, into: Fill | Quote): boolean {
    const { badge, series } = this.members;
    if (badge.value !== Value.Text || series.value !== Value.Text) return false;
    into.badge = this.names.badge(bytes, badge.start, badge.end);
    return into.badge !== Id.None && this.names.series(bytes, series.start, series.end, into);
  }

  private decodeTime(bytes: Uint8Array): boolean {
    const { fill } = this;
    const { value, start, end } = this.members.time;
    fill.ownSeconds = 0;
    fill.ownNanos = 0;
    fill.hasWholeSeconds = false;
    if (value === Value.Absent) return true;
    fill.flags |= Flag.OwnTime;
    if (value > Value.Number || !timeIn(bytes, start, end, fill)) return false;
    // `JSON.parse` forgets decimals that are all zero.
    return value === Value.Text || fill.ownNanos !== 0 || bytes[start + 10] !== Byte.Point;
  }

  private decodeId(bytes: Uint8Array): boolean {
    const { value, start, end } = this.members.id;
    this.fill.id.clear();
    if (value === Value.Absent) return true;
    if (value > Value.Number || end - start > MAX_ID_LENGTH) return false;
    if (value === Value.Text && (bytes[start] === Byte.Space || bytes[end - 1] === Byte.Space)) return false;
    for (let at = start; value === Value.Number && at < end; at++) if (bytes[at] < Byte.Zero) return false;
    this.fill.id.setBytes(bytes, start, end);
    return true;
  }
}

function wholeOf({ value, start, end }: Member, bytes: Uint8Array): number {
  if (value === Value.Absent) return Id.None;
  const number = value > Value.Number ? NOT_PLAIN : digitsIn(bytes, start, end);
  return number === NOT_PLAIN ? ODD : number;
}

function priceOf({ value, start, end }: Member, bytes: Uint8Array): number {
  if (value === Value.Absent) return Id.None;
  const price = value > Value.Number ? NOT_PLAIN : priceIn(bytes, start, end);
  return price === NOT_PLAIN ? ODD : price;
}

function isFlag({ value }: Member): boolean {
  return value !== Value.Text && value !== Value.Number;
}
