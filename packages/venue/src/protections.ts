import { Engine } from "@quoteguard/core/engine";
import { isAboutParticipant } from "@quoteguard/core/intake/orders/order-events";
import { QUOTE_EVENTS } from "@quoteguard/core/intake/quote-events";
import type { QuoteProtectionEvent, RawEvent } from "@quoteguard/core/model/events";
import type { Notification } from "@quoteguard/core/model/notifications";
import { formatPrice } from "@quoteguard/core/model/price";
import type { Interest, Terms } from "./book/interest.ts";
import type { Clock } from "./clock.ts";
import type { OptionBook } from "./options/option-book.ts";
import { OrderRecords } from "./order-records.ts";
import type { Classes } from "./rules.ts";
import type { VenueSettings } from "./settings.ts";

export interface VenueOptions {
  /** False: no execution counts toward a threshold, which shows what the thresholds prevent. */
  thresholds?: boolean;
  /** Hears the quotes, their executions and the other events of quote protection, as `replay` reads them. */
  onEvent?: (event: QuoteProtectionEvent) => void;
}

/** Never reached, since without thresholds no execution is counted. It only lets a badge that has none quote. */
const PLACEHOLDER_THRESHOLDS = { periodMs: 1, volume: 1 };

const NOTHING: readonly Notification[] = [];

/** The venue's line to quote and order protection. Each method reports what they decide, and returns it too. */
export class Protections {
  private readonly engine: Engine;
  private readonly options: VenueOptions;
  private readonly clock: Clock;
  private readonly report: (notification: Notification) => void;
  private readonly orders: OrderRecords;

  constructor(settings: VenueSettings, options: VenueOptions, clock: Clock, report: (decision: Notification) => void) {
    const thresholds = settings.thresholds ?? (options.thresholds === false ? PLACEHOLDER_THRESHOLDS : undefined);
    this.engine = new Engine({ ...settings, thresholds });
    this.orders = new OrderRecords(this.engine);
    this.options = options;
    this.clock = clock;
    this.report = report;
  }

  get classes(): Classes {
    return this.engine.intake.sequencer.state;
  }

  /** Passes on an event at the venue's time. */
  forward(event: RawEvent): readonly Notification[] {
    const decisions = this.relay(this.engine.submit({ ...event, time: this.clock.now }));
    const { onEvent } = this.options;
    if (onEvent !== undefined && Object.hasOwn(QUOTE_EVENTS, String(event.type)) && !isAboutParticipant(event)) {
      onEvent({ ...event, time: this.clock.time } as QuoteProtectionEvent);
    }
    return decisions;
  }

  /** The first decision is `order-accept` or `order-reject`. */
  checkOrder(book: OptionBook, terms: Terms): readonly Notification[] {
    this.orders.writeOrder(book, terms, this.clock.now);
    const decisions = this.engine.decide();
    (decisions[0] as { id: string }).id = terms.id;
    return this.relay(decisions);
  }

  /** Counts what each has traded since it was last reported. */
  countFills(traded: readonly Interest[]): readonly Notification[] {
    const decisions: Notification[] = [];
    for (const interest of traded) {
      if (interest.kind === "quote") decisions.push(...this.countExecution(interest));
      else this.orders.writeFill(interest, interest.unreported, this.clock.now);
    }
    return decisions.concat(this.relay(this.engine.decide()));
  }

  private countExecution(interest: Interest): readonly Notification[] {
    const quantity = interest.unreported;
    const execution = {
      type: "execution",
      badge: interest.owner,
      series: interest.book.name,
      side: interest.side,
      quantity,
      available: interest.remaining + quantity,
      price: formatPrice(interest.lastTradePrice),
    } as const;
    if (this.options.thresholds !== false) return this.forward(execution);
    this.options.onEvent?.({ ...execution, time: this.clock.time });
    return NOTHING;
  }

  private relay(decisions: Notification[]): readonly Notification[] {
    for (const decision of decisions) {
      decision.event = this.clock.event;
      this.report(decision);
    }
    return decisions;
  }
}
