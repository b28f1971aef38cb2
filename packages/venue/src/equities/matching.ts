import { byTimestamp } from "../book/interest.ts";
import { advance, capAt, opposite, reaches } from "../book/prices.ts";
import { lockedAwayPrice, protectedPrice, repriceOrCancel } from "../book/trade-through.ts";
import type { AllocationRule } from "../notifications.ts";
import type { System } from "../system.ts";
import { isBeyondCollar } from "./collar.ts";
import { asEquityOrder, type EquityBook, type EquityOrder } from "./equity-book.ts";
import { cancelLockedMidpoints } from "./midpoint-cancellations.ts";

/** Trades a new or re-priced order, whose own price is `price`, in price-time priority, then deals with what is left. */
export function execute(system: System, book: EquityBook, incoming: EquityOrder, price: number): void {
  const { side } = incoming;
  const reach = reachOf(incoming, price);
  cancelLockedMidpoints(system, book, incoming, advance(side, price, incoming.attributes.discretion));

  const contra = book.ladder(opposite(side));
  while (incoming.remaining > 0 && contra.best !== undefined && reaches(side, reach, contra.best.price)) {
    trade(system, incoming, asEquityOrder(contra.best.queue[0]), contra.best.price, "price-time");
  }
  meetDiscretion(system, book, incoming, price);
  if (incoming.remaining === 0) return;

  const away = lockedAwayPrice(incoming, price);
  if (away !== undefined && incoming.routable) {
    if (isBeyondCollar(incoming, away)) system.cancel(incoming, "collar");
    else system.route(incoming, away);
  } else if (incoming.tif === "ioc") system.cancel(incoming, "immediate-or-cancel");
  else if (away !== undefined) repriceOrCancel(system, incoming, away);
  else system.restAt(incoming, price);
}

/** BX Rule 4703(d): with Discretion an order may execute anywhere in its range, even beyond its limit price. */
function reachOf(order: EquityOrder, price: number): number {
  return capAt(order.side, advance(order.side, price, order.attributes.discretion), protectedPrice(order));
}

/** Resting orders whose range reaches the incoming one trade after all ranked prices, using as little of it as they can. */
function meetDiscretion(system: System, book: EquityBook, incoming: EquityOrder, price: number): void {
  if (book.discretionary.size === 0) return;
  const contra = [...book.discretionary].filter((order) => order.resting && order.side !== incoming.side);
  for (const resting of contra.sort(byTimestamp)) {
    if (incoming.remaining === 0) return;
    const reach = reachOf(resting, resting.price);
    if (!reaches(incoming.side, reachOf(incoming, price), reach)) continue;
    const asked = capAt(incoming.side, price, protectedPrice(incoming));
    trade(system, incoming, resting, capAt(resting.side, asked, reach), "discretion");
  }
}

/** Trades all that the two can, unless the price is beyond the collar of one, which is then cancelled. */
function trade(system: System, incoming: EquityOrder, resting: EquityOrder, price: number, rule: AllocationRule): void {
  const collared = [resting, incoming].find((order) => isBeyondCollar(order, price));
  if (collared !== undefined) system.cancel(collared, "collar");
  else system.trade(incoming, resting, price, Math.min(incoming.remaining, resting.remaining), rule);
}
