import type { RawEvent } from "../model/events.ts";
import { MAX_QUANTITY, MAX_QUOTE_SIZE } from "../model/limits.ts";
import type { Series } from "../model/series.ts";
import type { Instant } from "../model/time/instant.ts";
import { Space } from "../records/directory.ts";
import { Flag, Id } from "../records/layout.ts";
import { seriesHigh, seriesLow } from "../records/series-key.ts";
import { Reason } from "../records/verdict.ts";
import type { EventContext, ReadEvent } from "./event-context.ts";
import {
  anyId,
  isAbsent,
  isSet,
  priceIfAny,
  readClass,
  readFlag,
  readGreek,
  readId,
  readMultiTrigger,
  readName,
  readRoundedPrice,
  readSide,
  readThresholdSet,
  readWhole,
} from "./fields.ts";
import { readReset } from "./reset-limits.ts";
import { Fill, Quote } from "./sequencer/fill-and-quote.ts";

/** A time of day with decimals, or a Unix time with them or in a unit below the second. */
const WITH_DECIMALS = /:\d\d[.,]\d|^\s*\d+[.,]\d+\s*$|\d{12}/;

const fill = new Fill();
const quote = new Quote();

/** Reads a fill and defines its names. The result is good until the next call. */
export function decodeFill(reader: EventContext, event: RawEvent): Fill {
  const time = reader.live ? reader.timeIfAny(event) : reader.time(event);
  const badge = readName("badge", event.badge);
  const series = reader.series(event.series);
  fill.quantity = readWhole("quantity", event.quantity, 1, MAX_QUANTITY) | 0;
  fill.available = isAbsent(event.available) ? Id.None : readWhole("available", event.available, 0, MAX_QUOTE_SIZE) | 0;
  fill.price = reader.live ? priceIfAny(event.price) : readRoundedPrice("price", event.price);
  fill.ownSeconds = (time?.seconds ?? 0) | 0;
  fill.ownNanos = (time?.nanos ?? 0) | 0;
  fill.hasWholeSeconds = time?.nanos === 0 && typeof event.time !== "object" && !WITH_DECIMALS.test(String(event.time));
  identify(reader, event, badge, series);
  if (time !== undefined) fill.flags |= Flag.OwnTime;

  // A duplicate is dropped before anything else: it needs no thresholds, and does not move the clock.
  if (!reader.live && !isKnownFill(reader, time)) {
    reader.requireThresholds(badge, series);
    reader.advance(time);
    // In a file every fill counts at its own time, a resend too.
    fill.flags &= ~Flag.Resend;
  }
  fill.seriesHigh = reader.seriesHigh(series);
  fill.badge = reader.sequencer.name(Space.Badge, badge);
  return fill;
}

/** Reads into `fill` all that tells it from others, and defines no name. */
function identify(reader: EventContext, event: RawEvent, badge: string, series: Series): void {
  const { directory } = reader.sequencer.state;
  const root = directory.find(Space.Root, series.root);
  fill.flags = readSide(event.side) === "sell" ? Flag.Sell : 0;
  if (reader.live ? isSet(event.resend) : readFlag("resend", event.resend)) fill.flags |= Flag.Resend;
  fill.id.set((reader.live ? anyId(event.id) : isAbsent(event.id) ? undefined : readId(event.id)) ?? "");
  fill.badge = root === Id.None ? Id.None : directory.find(Space.Badge, badge);
  fill.seriesHigh = seriesHigh(root, series.expiration);
  fill.seriesLow = seriesLow(series.strike, series.put);
}

function isKnownFill({ sequencer }: EventContext, time: Instant | undefined): boolean {
  return fill.badge !== Id.None && sequencer.isDuplicate(fill, time?.seconds ?? sequencer.state.clock.seconds);
}

export function isDuplicate(reader: EventContext, event: RawEvent): boolean {
  if (isAbsent(event.id)) return false;
  identify(reader, event, readName("badge", event.badge), reader.series(event.series));
  return isKnownFill(reader, reader.time(event));
}

/** As `decodeFill`. */
export function decodeQuote(reader: EventContext, event: RawEvent): Quote {
  const time = reader.time(event);
  const badge = readName("badge", event.badge);
  const series = reader.series(event.series);
  quote.bidSize = readWhole("bidSize", event.bidSize, 0, MAX_QUOTE_SIZE) | 0;
  quote.askSize = readWhole("askSize", event.askSize, 0, MAX_QUOTE_SIZE) | 0;
  quote.bidPrice = readRoundedPrice("bidPrice", event.bidPrice);
  quote.askPrice = readRoundedPrice("askPrice", event.askPrice);
  quote.reenter = readFlag("reenter", event.reenter);
  reader.requireThresholds(badge, series);
  reader.advance(time);
  quote.seriesHigh = reader.seriesHigh(series);
  quote.seriesLow = seriesLow(series.strike, series.put);
  quote.badge = reader.sequencer.name(Space.Badge, badge);
  return quote;
}

/** The last step in reading an event that names a badge and a class. */
function beginInClass(reader: EventContext, event: RawEvent): [badge: number, optionsClass: number] {
  const time = reader.time(event);
  const badge = readName("badge", event.badge);
  const optionsClass = readClass(event.class);
  reader.advance(time);
  return [reader.sequencer.name(Space.Badge, badge), reader.sequencer.optionsClass(optionsClass)];
}

/** The last step in reading an event that names a group. */
function beginInGroup(reader: EventContext, event: RawEvent): number {
  const time = reader.time(event);
  const group = reader.group(event.group);
  reader.advance(time);
  return group;
}

export const QUOTE_EVENTS: Record<string, ReadEvent> = {
  execution(reader: EventContext, event: RawEvent): void {
    reader.sequencer.execution(decodeFill(reader, event));
  },
  quote(reader: EventContext, event: RawEvent): void {
    reader.sequencer.quote(decodeQuote(reader, event));
  },
  greeks(reader: EventContext, event: RawEvent): void {
    const time = reader.time(event);
    const series = reader.series(event.series);
    const [delta, vega] = [readGreek("delta", event.delta), readGreek("vega", event.vega)];
    reader.advance(time);
    reader.sequencer.greeks(reader.seriesHigh(series), seriesLow(series.strike, series.put), delta, vega);
  },
  purge(reader: EventContext, event: RawEvent): void {
    const hold = readFlag("hold", event.hold);
    reader.sequencer.purge(...beginInClass(reader, event), Reason.Request, hold);
  },
  reenter(reader: EventContext, event: RawEvent): void {
    reader.sequencer.reenter(...beginInClass(reader, event));
  },
  thresholds(reader: EventContext, event: RawEvent): void {
    const set = readThresholdSet(event);
    reader.sequencer.thresholds(...beginInClass(reader, event), set);
  },
  decrement(reader: EventContext, event: RawEvent): void {
    readName("class", event.class);
    const quantity = readWhole("quantity", event.quantity, 0, MAX_QUOTE_SIZE);
    reader.sequencer.decrement(...beginInClass(reader, event), quantity);
  },
  "multi-trigger"(reader: EventContext, event: RawEvent): void {
    const setting = readMultiTrigger(event);
    reader.sequencer.multiTrigger(beginInGroup(reader, event), setting);
  },
  "reset-limits": readReset,
  kill(reader: EventContext, event: RawEvent): void {
    reader.sequencer.kill(beginInGroup(reader, event));
  },
  "staff-reenter"(reader: EventContext, event: RawEvent): void {
    reader.sequencer.staffReenter(beginInGroup(reader, event));
  },
};
