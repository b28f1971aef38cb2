import { type Config, parseConfig } from "@quoteguard/config/config";
import { Engine as CoreEngine } from "@quoteguard/core/engine";
import type { InputEvent } from "@quoteguard/core/model/events";
import type { Notification } from "@quoteguard/core/model/notifications";
import type { Totals } from "@quoteguard/core/rules/merge/tally";

/** The rules alone: synchronous, with no threads and no clock. It decides exactly as the pipeline and the daemon do. */
export class Engine {
  readonly #engine: CoreEngine;

  /** Throws `InputError` for a bad configuration. */
  constructor(config: Config) {
    this.#engine = new CoreEngine(parseConfig(config));
  }

  /** Returns the notifications that the event caused. Throws `InputError`, and changes nothing, if it is malformed. */
  submit(event: InputEvent): Notification[] {
    return this.#engine.submit(event);
  }

  totals(): Totals {
    return this.#engine.totals();
  }
}
