import { formatPrice } from "@quoteguard/core/model/price";
import type { Interest } from "../book/interest.ts";
import { capAt, isAhead, opposite, reaches } from "../book/prices.ts";
import { protectedPrice } from "../book/trade-through.ts";
import type { Disclosure } from "../events.ts";
import type { CancelReason } from "../notifications.ts";
import type { System } from "../system.ts";
import type { OptionBook } from "./option-book.ts";
import { allocateSinglePrice } from "./priority.ts";

/** "Block-size orders are orders for fifty (50) contracts or more." */
export const BLOCK_SIZE = 50;

export interface Auction {
  readonly book: OptionBook;
  readonly order: Interest;
  readonly responses: Interest[];
}

/** The Block Order Mechanism: BX Options 3, Section 11(a). An auction goes by the id of its Block Order. */
export class BlockAuctions {
  private readonly system: System;
  private readonly running = new Map<string, Auction>();

  constructor(system: System) {
    this.system = system;
  }

  /** The running auctions with this id and in this series. Either may be left open. */
  find(id: string | undefined, book: OptionBook | undefined): Auction[] {
    const named = id === undefined ? [...this.running.values()] : [this.running.get(id) ?? []].flat();
    return named.filter((auction) => book === undefined || auction.book === book);
  }

  /** (1): the broadcast names the series, and only as much of the order as its sender chose. */
  start(book: OptionBook, order: Interest, disclose: readonly Disclosure[]): void {
    const { system } = this;
    const { id, side, quantity, limit } = order;
    const auction: Auction = { book, order, responses: [] };
    this.running.set(id, auction);
    system.report({
      type: "broadcast",
      auction: id,
      series: book.name,
      ...(disclose.includes("side") && { side }),
      ...(disclose.includes("size") && { quantity }),
      ...(disclose.includes("price") && Number.isFinite(limit) && { price: formatPrice(limit) }),
    });
    system.clock.after(system.rules.auctionMs, order.event, () => {
      if (this.running.get(id) !== auction) return;
      this.execute(auction);
      this.end(auction, "auction-ended");
    });
  }

  /** (3): a halt ends the series' auctions without execution. */
  terminate(book: OptionBook, reason: CancelReason): void {
    for (const auction of this.find(undefined, book)) this.end(auction, reason);
  }

  /** (2): responses, orders and quotes all trade at the one block execution price. */
  private execute({ book, order, responses }: Auction): void {
    const contraSide = opposite(order.side);
    const reach = capAt(order.side, order.limit, protectedPrice(order));
    const answers = responses.filter(
      (response) => response.remaining > 0 && reaches(order.side, reach, response.price),
    );
    const contra = [...book.ladder(contraSide).atOrBetter(reach), ...answers];

    const price = blockExecutionPrice(order, contra, book.referenceBest(order.side));
    if (price === undefined || !reaches(order.side, reach, price)) return;
    const eligible = contra.filter((interest) => reaches(contraSide, interest.price, price));
    for (const { interest, quantity } of allocateSinglePrice(order.remaining, contraSide, eligible, "block")) {
      this.system.trade(order, interest, price, quantity, "block");
    }
    this.system.settle();
  }

  private end({ order, responses }: Auction, reason: CancelReason): void {
    this.running.delete(order.id);
    for (const interest of [order, ...responses]) this.system.cancel(interest, reason);
  }
}

/**
 * (2)(A): the price at which the most contracts trade, and of several the best for the Block Order. It is not behind
 * `sameSideBest`, the best price on the order's own side, through which the other side would be trading.
 */
function blockExecutionPrice(
  order: Interest,
  contra: Interest[],
  sameSideBest: number | undefined,
): number | undefined {
  let price: number | undefined;
  let contracts = 0;
  const contraSide = opposite(order.side);
  const bestFirst = contra.toSorted((a, b) =>
    a.price === b.price ? 0 : isAhead(contraSide, a.price, b.price) ? -1 : 1,
  );
  for (const interest of bestFirst) {
    if (contracts >= order.remaining) break;
    contracts += interest.remaining;
    price = interest.price;
  }
  if (price === undefined || (order.allOrNone && contracts < order.remaining)) return undefined;
  return capAt(contraSide, price, sameSideBest);
}
