import type { CountedOrder, RateExplanation } from "@quoteguard/core/model/explanation";
import type { OrderBlockNotification, OrderRejectNotification } from "@quoteguard/core/model/orders";
import { formatInstant } from "@quoteguard/core/model/time/instant";
import { count, figure } from "@quoteguard/core/model/words";
import type { Merge } from "@quoteguard/core/rules/merge/merge";
import { MAX_LISTED } from "./window.ts";

/** The window that set a participant's block, which stands still under it. `event` is the latest event's number. */
export function explainBlock({ orders }: Merge, participant: number, event: number): RateExplanation {
  const { block } = orders.participant(participant);
  const { window } = orders.participant(participant).program(block.program).rate(block.reason);
  let total = 0;
  const counted = Array.from(window, (entry): CountedOrder => {
    total += entry.amount;
    return { event: event - ((event - entry.tag) >>> 0), time: formatInstant(entry), added: entry.amount, total };
  });
  const omitted = Math.max(counted.length - MAX_LISTED, 0);
  return { periodMs: block.periodMs, limit: block.limit, counted: counted.slice(omitted), omitted };
}

export function summariseBlock(block: OrderBlockNotification): string {
  const { participant, program, reason, value, periodMs, limit } = block;
  const who = program === undefined ? `Participant ${participant}` : `Program ${program} of participant ${participant}`;
  const what = reason === "order-rate" ? `entered ${count(value, "order")}` : `traded ${count(value, "contract")}`;
  return `${who} ${what} within ${figure(periodMs)} ms, more than the ${figure(limit)} allowed.`;
}

export function summariseRejection(rejection: OrderRejectNotification): string {
  const [limit, value] = [rejection.limit, rejection.value].map((n) => (typeof n === "number" ? figure(n) : n));
  switch (rejection.reason) {
    case "market-wide-block":
      return `The participant has been blocked since a count of ${value} exceeded its rate of ${limit}.`;
    case "market-order-with-notional-limit":
      return `A market order has no notional value to hold against the participant's limit of ${limit}.`;
    case "order-quantity":
    case "order-notional":
      return `The order's ${rejection.reason.slice("order-".length)}, ${value}, exceeded the limit of ${limit}.`;
    case "daily-quantity":
    case "daily-notional": {
      const total = `the day's ${rejection.reason.slice("daily-".length)} to ${value}`;
      return `This or an earlier order would have taken ${total}, over the limit of ${limit}.`;
    }
    case "order-price":
      return `Against a reference price of ${rejection.referencePrice}, the price ${value} was beyond ${limit}.`;
    case "market-spread": {
      const { referenceBid = "0.00", referenceAsk } = rejection;
      if (referenceAsk === undefined) return `The Reference BBO had no offer, which counts as wider than ${limit}.`;
      return `The Reference BBO, ${referenceBid} to ${referenceAsk}, was ${value} wide, more than the ${limit} allowed.`;
    }
  }
}
