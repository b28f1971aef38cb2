import type { RawEvent } from "../model/events.ts";
import { InputError, show } from "../model/input-error.ts";
import { EventContext, type ReadEvent } from "./event-context.ts";
import { isAbsent, readChoice } from "./fields.ts";
import { ORDER_EVENTS } from "./orders/order-events.ts";
import { isDuplicate, QUOTE_EVENTS } from "./quote-events.ts";

const EVENTS = new Map<string, ReadEvent>(Object.entries({ ...QUOTE_EVENTS, ...ORDER_EVENTS }));
const EVENT_TYPES = [...EVENTS.keys()];

/** Turns users' events into calls of the sequencer. An event that is refused changes nothing. */
export class EventReader extends EventContext {
  read(event: RawEvent): void {
    if (typeof event !== "object" || event === null || Array.isArray(event)) {
      throw new InputError(`found ${show(event)}: expected an event, which is an object`);
    }
    EVENTS.get(typeOf(event))?.(this, event);
  }

  /** Whether `read` would drop this event as a duplicate execution. */
  isDuplicate(event: RawEvent): boolean {
    return typeOf(event) === "execution" && isDuplicate(this, event);
  }
}

/** The event's `type` in its usual spelling. */
export function typeOf(event: RawEvent): string {
  const type = isAbsent(event.type) ? "execution" : readChoice("type", event.type, EVENT_TYPES);
  // Brokers give a fill the type of its order. Market data has no badge, side or quantity.
  const isFill = type === "market" && !isAbsent(event.badge) && !isAbsent(event.side) && !isAbsent(event.quantity);
  return isFill ? "execution" : type;
}

export function isKnownType(type: string): boolean {
  return EVENTS.has(type);
}
