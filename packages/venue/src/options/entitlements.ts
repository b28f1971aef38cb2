import { type Interest, totalOf } from "../book/interest.ts";
import type { ClassRules } from "../rules.ts";
import { type Fill, proRataShare } from "./size-pro-rata.ts";

/** What the priority overlays need to know of one incoming order at one price. */
export interface Claims {
  /** The incoming order's size on arrival. */
  readonly orderSize: number;
  /** The Primary Market Maker's quote, if it is at this price and that is the better of the internal BBO or the NBBO. */
  readonly primary: Interest | undefined;
  /** The order names the Primary Market Maker as its Preferred Market Maker. */
  readonly prefersPrimary: boolean;
  /** The Preferred Market Maker's quote, if it is at this price and was at the best when the order was received. */
  readonly preferred: Interest | undefined;
}

/** With one other order or quote at the price, with two, and with more: Section 10(c)(1)(B)(i)a. */
const PRIMARY_PERCENTAGES = [60, 40, 30];

/**
 * The one entitlement, if any, that applies to the `contracts` left by the Priority Customers: MRX Options 3, Section
 * 10(c)(1)(B) to (D). `queue` is all the interest at the price.
 */
export function entitlement(
  { orderSize, primary, prefersPrimary, preferred }: Claims,
  contracts: number,
  queue: readonly Interest[],
  rules: ClassRules,
): Fill | undefined {
  // (D)(i) and (ii). Under (D)(iii), another Preferred Market Maker sends a small order on to (C).
  if (primary !== undefined && orderSize <= rules.smallOrderSize && (preferred ?? primary) === primary) {
    return { interest: primary, quantity: primary.displayed, rule: "five-or-fewer" };
  }
  // (B): a Primary that is also the Preferred has the entitlement of (C) or, failing that, its share under (E).
  const quote = prefersPrimary ? preferred : (preferred ?? primary);
  if (quote === undefined) return undefined;
  const rivals = queue.filter((interest) => !interest.isPriorityCustomer && interest.displayed > 0);
  const others = rivals.length - 1;
  if (others === 0) return undefined;

  const percentages = preferred === undefined ? PRIMARY_PERCENTAGES : rules.preferredPercentages;
  const percentage = percentages[Math.min(others, percentages.length) - 1];
  const displayed = totalOf(rivals, (interest) => interest.displayed);
  const greater = Math.max(
    proRataShare(contracts, percentage, 100),
    proRataShare(contracts, quote.displayed, displayed),
  );
  return {
    interest: quote,
    quantity: Math.min(greater, quote.displayed),
    rule: preferred === undefined ? "primary-entitlement" : "preferred-entitlement",
  };
}
