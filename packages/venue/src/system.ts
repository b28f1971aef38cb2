import type { Notification } from "@quoteguard/core/model/notifications";
import { formatPrice } from "@quoteguard/core/model/price";
import { foldName } from "@quoteguard/core/records/directory";
import type { Interest, Terms } from "./book/interest.ts";
import { Clock } from "./clock.ts";
import { LiveInterest } from "./live-interest.ts";
import type { AllocationRule, CancelReason, Notice, Refusal, Subject, VenueNotification } from "./notifications.ts";
import { OptionBook } from "./options/option-book.ts";
import { Quotations } from "./options/quotations.ts";
import { Protections, type VenueOptions } from "./protections.ts";
import { VenueRules } from "./rules.ts";
import type { VenueSettings } from "./settings.ts";
import { Tally } from "./tally.ts";

/** What the filings call "the System": all that a rule can do to an order or a quote, and the report of it. */
export class System {
  readonly rules: VenueRules;
  readonly protections: Protections;
  readonly clock = new Clock();
  readonly live = new LiveInterest();
  readonly tally = new Tally();
  readonly quotations = new Quotations((notice) => this.report(notice));
  private outbox: VenueNotification[] = [];
  private lastTimestamp = 0;
  private traded: Interest[] = [];

  constructor(settings: VenueSettings, options: VenueOptions) {
    this.protections = new Protections(settings, options, this.clock, (notification) => this.outbox.push(notification));
    this.rules = new VenueRules(settings, this.protections.classes);
  }

  report(notice: Notice): void {
    this.outbox.push({ event: this.clock.event, time: this.clock.time, ...notice });
  }

  takeNotifications(): VenueNotification[] {
    const notifications = this.outbox;
    this.outbox = [];
    return notifications;
  }

  refuse({ owner: participant, id }: Pick<Terms, "owner" | "id">, refusal: Refusal): void {
    this.report({ type: "order-reject", participant, id, ...refusal });
  }

  /** Puts interest on the book at a price of its own. A market order has none, and is cancelled. */
  restAt(interest: Interest, price: number): void {
    if (Number.isFinite(price)) this.rest(interest, price, interest.displaySize > 0 ? price : undefined);
    else this.cancel(interest, "no-liquidity");
  }

  rest(interest: Interest, price: number, displayPrice: number | undefined): void {
    if (price !== interest.price || displayPrice !== interest.displayPrice) this.reprice(interest, price, displayPrice);
    interest.timestamp ||= ++this.lastTimestamp;
    interest.book.add(interest);
  }

  /** For interest that is off the book. A new rank costs it its time priority. */
  reprice(interest: Interest, price: number, displayPrice: number | undefined): void {
    if (price !== interest.price) interest.timestamp = 0;
    interest.price = price;
    interest.displayPrice = displayPrice;
    this.report({
      type: "priced",
      ...subjectOf(interest),
      price: formatPrice(price),
      ...(displayPrice !== undefined && { displayPrice: formatPrice(displayPrice) }),
    });
  }

  /** Gives interest the latest place in time. */
  stamp(interest: Interest): void {
    interest.timestamp = ++this.lastTimestamp;
    if (interest.resting) interest.book.requeue(interest);
  }

  holdUntilOpen(interest: Interest): void {
    if (interest.tif === "ioc" || interest.tif === "fok") {
      this.cancel(interest, "immediate-or-cancel");
      return;
    }
    interest.book.lift(interest);
    interest.timestamp ||= ++this.lastTimestamp;
    interest.book.waiting.add(interest);
  }

  route(interest: Interest, price: number): void {
    this.report({ type: "routed", ...subjectOf(interest), price: formatPrice(price), quantity: interest.remaining });
    this.remove(interest);
  }

  /** Does nothing to interest that is no longer live. */
  cancel(interest: Interest, reason: CancelReason): void {
    if (interest.remaining === 0) return;
    this.report({ type: "cancel", ...subjectOf(interest), quantity: interest.remaining, reason });
    this.remove(interest);
  }

  /** Ends interest without a report of its own. */
  remove(interest: Interest): void {
    interest.remaining = 0;
    interest.book.drop(interest);
    this.live.delete(interest);
  }

  /** The protections hear of an option trade at the next `settle`. */
  trade(one: Interest, other: Interest, price: number, quantity: number, rule: AllocationRule): void {
    const { event, time } = this.clock;
    const { book } = one;
    const buyer = (one.side === "buy" ? one : other).id;
    const seller = (one.side === "buy" ? other : one).id;
    const dollars = formatPrice(price);
    const isOption = book instanceof OptionBook;
    this.outbox.push(
      isOption
        ? { event, time, type: "trade", series: book.name, price: dollars, quantity, buyer, seller, rule }
        : { event, time, type: "trade", symbol: book.name, price: dollars, quantity, buyer, seller, rule },
    );
    this.tally.countTrade(quantity, rule, isOption);
    this.fill(other, price, quantity);
    this.fill(one, price, quantity);
  }

  /**
   * Tells the protections what each order and quote has traded since the last time, and carries out what they decide.
   * So a quote executes up to its size whatever the thresholds: BX Options 3, Section 15(c)(2)(C)(ii).
   */
  settle(): void {
    const decisions = this.protections.countFills(this.traded);
    for (const interest of this.traded) {
      const { book, kind, unreported } = interest;
      if (kind === "quote" && book instanceof OptionBook)
        this.tally.countExecution(interest, unreported, book.series.put);
      interest.unreported = 0;
    }
    this.traded = [];
    this.enforce(decisions);
  }

  /** A purge takes quotes off the book (Section 15(c)(2)(C)), and a block may take orders too (Section 15(a)(3)(B)). */
  enforce(decisions: readonly Notification[]): void {
    for (const decision of decisions) {
      if (decision.type === "purge") {
        const badge = this.rules.member(decision.badge);
        if (decision.reasons[0] !== "request") this.tally.countPurge(badge);
        for (const quote of this.live.quotesOf(badge)) if (isInClass(quote, decision.class)) this.remove(quote);
      } else if (decision.type === "order-block" && decision.cancelOrders) {
        for (const order of this.live.ordersOf(this.rules.member(decision.participant))) {
          if (isInClass(order, "*")) this.cancel(order, "market-wide-block");
        }
      }
    }
  }

  private fill(interest: Interest, price: number, quantity: number): void {
    if (interest.unreported === 0 && interest.book instanceof OptionBook) this.traded.push(interest);
    interest.unreported += quantity;
    interest.lastTradePrice = price;
    interest.remaining -= quantity;
    if (interest.remaining === 0) this.remove(interest);
    // A Reserve Order's refilled display goes to the back.
    else if (interest.resting && interest.displaySize > 0 && interest.displaySize < interest.quantity)
      this.stamp(interest);
  }
}

function isInClass({ book }: Interest, name: string): boolean {
  return book instanceof OptionBook && (name === "*" || book.rules.name === foldName(name));
}

function subjectOf({ kind, id, owner, book, side }: Interest): Subject {
  return kind === "quote" ? { id, badge: owner, series: book.name, side } : { id, participant: owner };
}
