import type { RawEvent } from "@quoteguard/core/model/events";
import { badField, InputError } from "@quoteguard/core/model/input-error";
import type { Instant } from "@quoteguard/core/model/time/instant";
import { TimeParser } from "@quoteguard/core/model/time/parse-time";
import { Dispatcher } from "./dispatcher.ts";
import type { VenueEvent } from "./events.ts";
import type { Quotation, VenueNotification } from "./notifications.ts";
import { quotationOf } from "./options/quotations.ts";
import type { VenueOptions } from "./protections.ts";
import type { VenueSettings } from "./settings.ts";
import { System } from "./system.ts";
import type { VenueSummary } from "./tally.ts";

/**
 * A deterministic model of the exchange, with quote and order protection in the loop. It has no clock: time comes
 * from the events, and timers fire before the first event that is not earlier than they are.
 */
export class Venue {
  private readonly system: System;
  private readonly dispatcher: Dispatcher;
  private readonly times: TimeParser;
  private events = 0;

  /** `settings` have been checked. */
  constructor(settings: VenueSettings, options: VenueOptions = {}) {
    this.system = new System(settings, options);
    this.dispatcher = new Dispatcher(this.system);
    this.times = new TimeParser(settings);
  }

  /**
   * What the timers that were due did, and then what the event did. A malformed event throws an `InputError`, is not
   * counted and changes no book. Time may still have moved on to it, and what timers did comes with the next call.
   */
  submit(event: VenueEvent | RawEvent): VenueNotification[] {
    if (typeof event !== "object" || event === null) throw badField("event", event, "an object");
    const raw = event as RawEvent;
    const time = this.times.parse(raw.time);
    const apply = this.dispatcher.read(raw);
    this.fireTimers(time);
    this.system.clock.moveTo(time, this.events + 1);
    apply();
    this.events++;
    this.system.quotations.disseminate();
    return this.system.takeNotifications();
  }

  /** Lets time run on until no auction or Posting Period is left. Call it after the last event. */
  finish(): VenueNotification[] {
    this.fireTimers(undefined);
    return this.system.takeNotifications();
  }

  /** The displayed best bid and offer of an option series or an equity. */
  quotation(instrument: { series: string } | { symbol: string }): Quotation {
    if (typeof instrument !== "object" || instrument === null)
      throw new InputError("expected { series } or { symbol }");
    return quotationOf(this.dispatcher.bookOf(instrument));
  }

  summary(): VenueSummary {
    return this.system.tally.summary();
  }

  private fireTimers(until: Instant | undefined): void {
    while (this.system.clock.fireNext(until)) this.system.quotations.disseminate();
  }
}
