import { type Instant, NANOS_PER_SECOND } from "@quoteguard/core/model/time/instant";

/** What a message counts as, by the work that it causes. */
export enum Cost {
  /** A fill or a quote that is decoded in place. */
  Plain = 1,
  /** Any other message. */
  Event = 4,
  /** On top of that, for one that is answered with an error. */
  Refusal = 20,
  /** The admission of a connection. */
  Login = 100,
  /** The most that one connection is given before the others have their turn. */
  Turn = 8192,
}

/** An event for every class of a badge costs one more for each so many classes that are known. */
export const CLASSES_PER_COST = 16;

/** An admission costs one more for each so many blocks to look through and notifications to replay. */
export const ENTRIES_PER_COST = 4;

/** An event that is not decoded in place can take fifty microseconds while its code is cold, so few fit in a turn. */
const SLOW_EVENTS_PER_TURN = 256;

/** A login may run ahead of its rate by this much of a second, and one that is held back waits for a tenth of that. */
const BURST_SECONDS = 0.1;
const MIN_WAIT_MS = 10;

/** How fast one login may send, over all its connections. It is never refused for its rate, only read later. */
export class Pace {
  /** What is left of the present turn. A reader stops once it is used up. */
  turnLeft: number = Cost.Turn;
  /** All that it has cost so far. It wraps at 32 bits. */
  charged = 0;
  /** In units of `Cost`, a second. */
  private rate = Infinity;
  private balance = Infinity;
  private turnBegan: number = Cost.Turn;
  private seconds = 0;
  private nanos = 0;

  limitTo(rate: number): void {
    this.rate = rate;
    this.balance = rate === Infinity ? rate : Math.min(this.balance, rate * BURST_SECONDS);
  }

  charge(cost: number): void {
    this.turnLeft = (this.turnLeft - cost) | 0;
    this.charged = (this.charged + cost) | 0;
  }

  /** As `charge(Cost.Event)` for the login's rate, but it uses up more of the turn. */
  chargeSlowEvent(): void {
    const further = Cost.Turn / SLOW_EVENTS_PER_TURN - Cost.Event;
    this.charge(Cost.Event);
    this.turnLeft = (this.turnLeft - further) | 0;
    this.balance += further;
  }

  /** A turn always has room for one message, so that a login's flood does not shut out its other connections. */
  beginTurn({ seconds, nanos }: Instant, most: number): void {
    if (this.rate !== Infinity) {
      const elapsed = ((seconds - this.seconds) | 0) + (nanos - this.nanos) / NANOS_PER_SECOND;
      this.balance = Math.min(this.left() + Math.abs(elapsed) * this.rate, this.rate * BURST_SECONDS);
      this.seconds = seconds;
      this.nanos = nanos;
    }
    this.turnLeft = Math.max(1, Math.min(most, this.balance)) | 0;
    this.turnBegan = this.turnLeft;
  }

  /** How much of the present turn is used up. */
  get spent(): number {
    return this.turnBegan - this.turnLeft;
  }

  /** How long to leave the login unread. */
  get waitMs(): number {
    const left = this.left();
    return left >= 1 ? 0 : Math.ceil((-left * 1000) / this.rate) + MIN_WAIT_MS;
  }

  private left(): number {
    return this.balance - this.spent;
  }
}
