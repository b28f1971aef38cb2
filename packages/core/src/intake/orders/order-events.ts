import type { RawEvent } from "../../model/events.ts";
import { badField, InputError, show } from "../../model/input-error.ts";
import { MAX_QUANTITY } from "../../model/limits.ts";
import { Space } from "../../records/directory.ts";
import { Id, Kind } from "../../records/layout.ts";
import { PhaseWord, TimeInForce } from "../../records/order-layout.ts";
import { seriesLow } from "../../records/series-key.ts";
import { appendBytes, TextBuffer } from "../../records/text.ts";
import { PHASE_NAMES } from "../../rules/orders/order-notice.ts";
import type { EventContext, ReadEvent } from "../event-context.ts";
import {
  isAbsent,
  readChoice,
  readClass,
  readFlag,
  readId,
  readName,
  readOptionalPrice,
  readSide,
  readWhole,
} from "../fields.ts";
import { QUOTE_EVENTS } from "../quote-events.ts";
import { ORDER_SETTING_EVENTS } from "./setting-events.ts";
import { Order, writeMarket, writeOrder, writeOrderFill } from "./write-orders.ts";

/** By `TimeInForce`. */
export const TIMES_IN_FORCE = ["day", "gtc", "ioc", "fok", "gtd", "opg"];
/** In the order of `MarketWord`. */
export const MARKET_FIELDS = ["bid", "ask", "internalBid", "internalAsk"];

const id = new TextBuffer();
const order = new Order();

export function readProgram({ sequencer }: EventContext, participant: string, value: unknown): number {
  if (isAbsent(value)) return Id.None;
  const { directory, orderSettings } = sequencer.state;
  const program = directory.find(Space.Program, readName("program", value));
  if (orderSettings.hasProgram(directory.find(Space.Participant, participant), program)) return program;
  throw badField("program", value, `one of the programs that are set up for participant ${show(participant)}`);
}

/** A price that is left out means something, so one that stands under a likely other name must not be passed over. */
function readPriceNamed(event: RawEvent, field: string, mistakenName: string): number {
  if (isAbsent(event[field]) && !isAbsent(event[mistakenName])) {
    throw new InputError(`${field} is missing, but ${mistakenName} is given: here it is named ${field}`, field);
  }
  return readOptionalPrice(field, event[field]);
}

function readOrder(reader: EventContext, event: RawEvent): void {
  const { sequencer } = reader;
  const time = reader.time(event);
  const participant = readName("participant", event.participant);
  id.set(readId(event.id));
  const series = reader.series(event.series);
  order.side = readSide(event.side);
  order.quantity = readWhole("quantity", event.quantity, 1, MAX_QUANTITY);
  order.price = readPriceNamed(event, "price", "limitPrice");
  if (order.price === 0) throw badField("price", event.price, "a price above 0, or no price for a market order");
  order.tif = isAbsent(event.tif)
    ? TimeInForce.Day
    : TIMES_IN_FORCE.indexOf(readChoice("tif", event.tif, TIMES_IN_FORCE));
  order.iso = readFlag("iso", event.iso);
  order.program = readProgram(reader, participant, event.program);
  reader.advance(time);

  // A new name is text too, so all are defined before the id goes out.
  order.participant = sequencer.name(Space.Participant, participant);
  order.seriesHigh = reader.seriesHigh(series);
  order.seriesLow = seriesLow(series.strike, series.put);
  appendBytes(sequencer.batch, Kind.Text, id.bytes, 0, id.length);
  writeOrder(sequencer, order);
}

/** Whether a `reenter` or a `staff-reenter` is about a participant's orders, and not about quotes. */
export function isAboutParticipant(event: RawEvent): boolean {
  return !isAbsent(event.participant) && isAbsent(event.badge) && isAbsent(event.group);
}

/** The two kinds of re-entry share their types with quote protection's. */
function reentry(kind: Kind, forQuotes: ReadEvent): ReadEvent {
  return (reader, event) => {
    if (!isAboutParticipant(event)) return forQuotes(reader, event);
    const time = reader.time(event);
    const owner = reader.sequencer.state.directory.find(Space.Participant, readName("participant", event.participant));
    if (owner === Id.None) {
      throw badField(
        "participant",
        event.participant,
        "a participant that is configured, or has had an order or a fill",
      );
    }
    reader.advance(time);
    reader.sequencer.event(kind, owner, 0);
  };
}

export const ORDER_EVENTS: Record<string, ReadEvent> = {
  order: readOrder,
  "order-cancel"(reader: EventContext, event: RawEvent): void {
    const { sequencer } = reader;
    const time = reader.time(event);
    const participant = readName("participant", event.participant);
    id.set(readId(event.id));
    reader.advance(time);
    const owner = sequencer.name(Space.Participant, participant);
    appendBytes(sequencer.batch, Kind.Text, id.bytes, 0, id.length);
    sequencer.event(Kind.OrderCancel, owner, 0);
  },
  "order-fill"(reader: EventContext, event: RawEvent): void {
    const { sequencer } = reader;
    const time = reader.time(event);
    const participant = readName("participant", event.participant);
    const quantity = readWhole("quantity", event.quantity, 1, MAX_QUANTITY);
    const program = readProgram(reader, participant, event.program);
    reader.advance(time);
    writeOrderFill(sequencer, sequencer.name(Space.Participant, participant), quantity, program);
  },
  market(reader: EventContext, event: RawEvent): void {
    const { sequencer } = reader;
    const time = reader.time(event);
    const series = reader.series(event.series);
    const prices = MARKET_FIELDS.map((field) => Math.max(readPriceNamed(event, field, `${field}Price`), 0));
    reader.advance(time);
    writeMarket(sequencer, reader.seriesHigh(series), seriesLow(series.strike, series.put), prices);
  },
  phase(reader: EventContext, event: RawEvent): void {
    const { sequencer } = reader;
    const time = reader.time(event);
    const optionsClass = readClass(event.class);
    const phase = PHASE_NAMES.indexOf(readChoice("phase", event.phase, PHASE_NAMES));
    reader.advance(time);
    const at = sequencer.event(Kind.Phase, 0, sequencer.optionsClass(optionsClass));
    sequencer.batch.records.words[at + PhaseWord.Phase] = phase;
  },
  reenter: reentry(Kind.OrderReenter, QUOTE_EVENTS.reenter),
  "staff-reenter": reentry(Kind.OrderStaffReenter, QUOTE_EVENTS["staff-reenter"]),
  ...ORDER_SETTING_EVENTS,
};
