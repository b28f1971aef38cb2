import { type Config, parseConfig } from "@quoteguard/config/config";
import type { VenueEvent } from "@quoteguard/venue/events";
import type { Quotation, VenueNotification } from "@quoteguard/venue/notifications";
import type { VenueOptions } from "@quoteguard/venue/protections";
import type { VenueSummary } from "@quoteguard/venue/tally";
import { Venue as Model } from "@quoteguard/venue/venue";

/** A deterministic model of the exchange, with the protections in the loop. Its time comes from the events. */
export class Venue {
  readonly #model: Model;

  /** Throws `InputError` for a bad configuration. */
  constructor(config: Config = {}, options: VenueOptions = {}) {
    this.#model = new Model(parseConfig(config), options);
  }

  /** What the timers that were due did, then what the event did. Throws `InputError` if it is malformed. */
  submit(event: VenueEvent): VenueNotification[] {
    return this.#model.submit(event);
  }

  /** Lets time run on until no auction or Posting Period is left. Call it after the last event. */
  finish(): VenueNotification[] {
    return this.#model.finish();
  }

  /** The displayed best bid and offer. */
  quotation(instrument: { series: string } | { symbol: string }): Quotation {
    return this.#model.quotation(instrument);
  }

  summary(): VenueSummary {
    return this.#model.summary();
  }
}
