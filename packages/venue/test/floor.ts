import { Venue } from "@quoteguard/cli/library/venue";

export const SERIES = "XYZ260320C00100000";
export const OTHER_SERIES = "XYZ260320P00100000";
export const START_MS = Date.UTC(2026, 2, 2, 15);
export const CUSTOMER = { capacity: "priority-customer" };

/** One notification as a line that a test can read. Acceptances are left out. */
function line(n) {
  switch (n.type) {
    case "order-accept":
      return [];
    case "trade":
      return `${n.buyer}<${n.seller} ${n.quantity}@${n.price} ${n.rule}`;
    case "priced":
      return `priced ${n.id} ${n.price} ${n.displayPrice === undefined ? "hidden" : `shown ${n.displayPrice}`}`;
    case "cancel":
      return `cancel ${n.id} ${n.quantity} ${n.reason}`;
    case "routed":
      return `routed ${n.id} ${n.quantity}@${n.price}`;
    case "quotation":
      return `quotation ${n.bidSize}@${n.bid ?? "-"} ${n.askSize}@${n.ask ?? "-"} ${n.nonFirm ? `non-firm ${n.nonFirm}` : "firm"}`;
    case "purge":
      return `purge ${n.badge} ${n.class} ${n.reasons}`;
    default:
      return [n.type, n.id ?? n.auction ?? n.badge ?? n.participant, n.reason].filter(Boolean).join(" ");
  }
}

/** A venue with one instrument in view. Events are a millisecond apart, and each call returns what was printed. */
export class Floor {
  ms = START_MS;
  last = [];

  constructor(settings = {}, instrument = { series: SERIES }) {
    this.venue = new Venue({ thresholds: { periodMs: 1000, volume: 1_000_000 }, ...settings });
    this.instrument = instrument;
  }

  send(event) {
    return this.print(this.venue.submit({ time: new Date(++this.ms), ...event }));
  }

  finish() {
    return this.print(this.venue.finish());
  }

  /** Lets time pass, with an event that does nothing. */
  wait(ms) {
    this.ms += ms - 1;
    return this.send({ type: "market", symbol: "IDLE" });
  }

  buy(id, quantity, price, more) {
    return this.order(id, "buy", quantity, price, more);
  }

  sell(id, quantity, price, more) {
    return this.order(id, "sell", quantity, price, more);
  }

  order(id, side, quantity, price, more) {
    return this.send({ type: "order", participant: "P", id, ...this.instrument, side, quantity, price, ...more });
  }

  cancel(id) {
    return this.send({ type: "order-cancel", participant: "P", id });
  }

  quote(badge, bidSize, bidPrice, askPrice, askSize, more) {
    return this.send({ type: "quote", badge, ...this.instrument, bidSize, bidPrice, askPrice, askSize, ...more });
  }

  offer(badge, size, price, more) {
    return this.quote(badge, 0, undefined, price, size, more);
  }

  away(bid, ask, more) {
    return this.send({ type: "market", ...this.instrument, bid, ask, ...more });
  }

  phase(phase, more) {
    return this.send({ type: "phase", class: "*", phase, ...more });
  }

  get bbo() {
    const { bid = "-", bidSize, ask = "-", askSize } = this.venue.quotation(this.instrument);
    return `${bidSize}@${bid} ${askSize}@${ask}`;
  }

  print(notifications) {
    this.last = notifications;
    return notifications.flatMap(line);
  }
}
