import type { Side } from "@quoteguard/core/model/terms";
import type { Increments } from "./increments.ts";
import { type BookOfInterest, byTimestamp, type Interest } from "./interest.ts";
import { Ladder } from "./ladder.ts";
import { bestOf, type Market, NO_MARKET, noLimit, opposite, SIDES } from "./prices.ts";

export type Phase = "opening" | "open" | "halted" | "closed";

/** The interest in one option series or one equity. */
export abstract class Book implements BookOfInterest {
  /** The series or the symbol. */
  readonly name: string;
  readonly increments: Increments;
  phase: Phase;
  /** The other exchanges' best firm bid and offer: the ABBO. */
  away: Market = NO_MARKET;
  /** Resting interest that is ranked at the away price because its own would lock or cross it. */
  readonly heldBack = new Set<Interest>();
  /** Interest that waits for the book to open. The ladders are empty meanwhile. */
  readonly waiting = new Set<Interest>();
  private readonly bids = new Ladder("buy");
  private readonly offers = new Ladder("sell");

  constructor(name: string, increments: Increments, phase: Phase) {
    this.name = name;
    this.increments = increments;
    this.phase = phase;
  }

  /** The field that names this book in a notification. */
  abstract get label(): { series: string } | { symbol: string };

  ladder(side: Side): Ladder {
    return side === "buy" ? this.bids : this.offers;
  }

  add(interest: Interest): void {
    this.ladder(interest.side).add(interest);
    interest.resting = true;
  }

  /** Moves resting interest to the place that its timestamp now gives it. */
  requeue(interest: Interest): void {
    const ladder = this.ladder(interest.side);
    ladder.remove(interest);
    ladder.add(interest);
  }

  /** Takes interest off its price level, if it is at one. It stays live. */
  lift(interest: Interest): void {
    if (!interest.resting) return;
    this.ladder(interest.side).remove(interest);
    interest.resting = false;
    if (this.heldBack.size > 0) this.heldBack.delete(interest);
  }

  /** Forgets interest that is no longer live. */
  drop(interest: Interest): void {
    this.lift(interest);
    if (this.waiting.size > 0) this.waiting.delete(interest);
  }

  /** Both sides, in time order. */
  resting(): Interest[] {
    return SIDES.flatMap((side) => this.ladder(side).atOrBetter(noLimit(opposite(side)))).sort(byTimestamp);
  }

  /** A side of the internal BBO: the best ranked price, displayed or not. MRX Options 3, Sections 4(b)(7) and 5(c). */
  internalBest(side: Side): number | undefined {
    return this.ladder(side).best?.price;
  }

  /** A side of the NBBO: the better of the away market and what this book displays. */
  nationalBest(side: Side): number | undefined {
    return bestOf(side, this.away[side], this.ladder(side).bestDisplayed());
  }

  /** "The better of the internal BBO or the NBBO". Nothing displayed here is ahead of the internal BBO. */
  referenceBest(side: Side): number | undefined {
    return bestOf(side, this.away[side], this.internalBest(side));
  }
}
