import type { RawEvent } from "../model/events.ts";
import { MAX_QUANTITY, MAX_QUOTE_SIZE } from "../model/limits.ts";
import { Space } from "../records/directory.ts";
import { Flag, Id } from "../records/layout.ts";
import { seriesLow } from "../records/series-key.ts";
import { Reason } from "../records/verdict.ts";
import type { EventReader, ReadEvent } from "./event-reader.ts";
import {
  isAbsent,
  readClass,
  readFlag,
  readId,
  readMultiTrigger,
  readName,
  readOptionalPrice,
  readSide,
  readThresholdSet,
  readWhole,
} from "./fields.ts";
import { readReset } from "./reset-limits.ts";
import { Fill, Quote } from "./sequencer/sequencer.ts";

const fill = new Fill();
const quote = new Quote();

function readExecution(reader: EventReader, event: RawEvent): void {
  const { sequencer } = reader;
  const time = reader.time(event);
  const badge = readName("badge", event.badge);
  const series = reader.series(event.series);
  fill.flags = (readSide(event.side) === "sell" ? Flag.Sell : 0) | (time === undefined ? 0 : Flag.OwnTime);
  if (readFlag("resend", event.resend) && reader.live) fill.flags |= Flag.Resend;
  fill.quantity = readWhole("quantity", event.quantity, 1, MAX_QUANTITY) | 0;
  fill.available = isAbsent(event.available) ? Id.None : readWhole("available", event.available, 0, MAX_QUOTE_SIZE) | 0;
  fill.price = readOptionalPrice("price", event.price);
  fill.ownSeconds = (time?.seconds ?? 0) | 0;
  fill.ownNanos = (time?.nanos ?? 0) | 0;
  fill.id.set(isAbsent(event.id) ? "" : readId(event.id));

  // A duplicate is dropped before anything else: it needs no thresholds, and does not move the clock.
  const { directory } = sequencer.state;
  if (time === undefined || !sequencer.isDuplicate(directory.find(Space.Badge, badge), fill.id, time.seconds)) {
    reader.requireThresholds(badge, series);
    reader.advance(time);
  }
  fill.seriesHigh = reader.seriesHigh(series);
  fill.seriesLow = seriesLow(series.strike, series.put);
  fill.badge = sequencer.name(Space.Badge, badge);
  sequencer.execution(fill);
}

export function isDuplicate(reader: EventReader, event: RawEvent): boolean {
  if (isAbsent(event.id)) return false;
  const { directory, clock } = reader.sequencer.state;
  const badge = directory.find(Space.Badge, readName("badge", event.badge));
  return reader.sequencer.isDuplicate(
    badge,
    fill.id.set(readId(event.id)),
    reader.time(event)?.seconds ?? clock.seconds,
  );
}

function readQuote(reader: EventReader, event: RawEvent): void {
  const time = reader.time(event);
  const badge = readName("badge", event.badge);
  const series = reader.series(event.series);
  quote.bidSize = readWhole("bidSize", event.bidSize, 0, MAX_QUOTE_SIZE) | 0;
  quote.askSize = readWhole("askSize", event.askSize, 0, MAX_QUOTE_SIZE) | 0;
  quote.bidPrice = readOptionalPrice("bidPrice", event.bidPrice);
  quote.askPrice = readOptionalPrice("askPrice", event.askPrice);
  quote.reenter = readFlag("reenter", event.reenter);
  reader.requireThresholds(badge, series);
  reader.advance(time);
  quote.seriesHigh = reader.seriesHigh(series);
  quote.seriesLow = seriesLow(series.strike, series.put);
  quote.badge = reader.sequencer.name(Space.Badge, badge);
  reader.sequencer.quote(quote);
}

/** The last step in reading an event that names a badge and a class. */
function beginInClass(reader: EventReader, event: RawEvent): [badge: number, optionsClass: number] {
  const time = reader.time(event);
  const badge = readName("badge", event.badge);
  const optionsClass = readClass(event.class);
  reader.advance(time);
  return [reader.sequencer.name(Space.Badge, badge), reader.sequencer.optionsClass(optionsClass)];
}

/** The last step in reading an event that names a group. */
function beginInGroup(reader: EventReader, event: RawEvent): number {
  const time = reader.time(event);
  const group = reader.group(event.group);
  reader.advance(time);
  return group;
}

export const QUOTE_EVENTS: Record<string, ReadEvent> = {
  execution: readExecution,
  quote: readQuote,
  purge(reader: EventReader, event: RawEvent): void {
    const hold = readFlag("hold", event.hold);
    reader.sequencer.purge(...beginInClass(reader, event), Reason.Request, hold);
  },
  reenter(reader: EventReader, event: RawEvent): void {
    reader.sequencer.reenter(...beginInClass(reader, event));
  },
  thresholds(reader: EventReader, event: RawEvent): void {
    const set = readThresholdSet(event);
    reader.sequencer.thresholds(...beginInClass(reader, event), set);
  },
  decrement(reader: EventReader, event: RawEvent): void {
    readName("class", event.class);
    const quantity = readWhole("quantity", event.quantity, 0, MAX_QUOTE_SIZE);
    reader.sequencer.decrement(...beginInClass(reader, event), quantity);
  },
  "multi-trigger"(reader: EventReader, event: RawEvent): void {
    const setting = readMultiTrigger(event);
    reader.sequencer.multiTrigger(beginInGroup(reader, event), setting);
  },
  "reset-limits": readReset,
  kill(reader: EventReader, event: RawEvent): void {
    reader.sequencer.kill(beginInGroup(reader, event));
  },
  "staff-reenter"(reader: EventReader, event: RawEvent): void {
    reader.sequencer.staffReenter(beginInGroup(reader, event));
  },
};
