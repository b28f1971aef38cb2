import type { FixMessage } from "./message.ts";

/** Messages kept while a gap before them is open. Later ones are let go, and come again with the resend. */
export const MAX_HELD_MESSAGES = 10_000;

interface Held {
  message: FixMessage;
  /** The number that follows it: one more than its own, or more for a gap fill. */
  next: number;
}

/** Puts the peer's messages in the order of their numbers, and knows whether any is missing. */
export class InboundSequence {
  private readonly held = new Map<number, Held>();
  private highestSeen = 0;

  /** @param expected every message before this one has been delivered or skipped */
  constructor(
    public expected: number,
    private readonly deliver: (message: FixMessage) => void,
  ) {}

  get hasGap(): boolean {
    return this.expected <= this.highestSeen;
  }

  /** Takes a message numbered `expected` or higher. Of two with one number, the first stands. */
  add(number: number, message: FixMessage, next: number): void {
    this.highestSeen = Math.max(this.highestSeen, number);
    const first = this.held.get(number);
    if (first !== undefined) first.next = Math.max(first.next, next);
    else if (number === this.expected || this.held.size < MAX_HELD_MESSAGES) this.held.set(number, { message, next });
    this.skipTo(this.expected);
  }

  /** The peer will not send what lies before `number`. What we already hold of it is still delivered. */
  skipTo(number: number): void {
    for (let limit = number; ; ) {
      const held = this.held.get(this.expected);
      if (held !== undefined) {
        this.held.delete(this.expected++);
        limit = Math.max(limit, held.next);
        this.deliver(held.message);
      } else if (this.expected < limit) {
        this.expected = Math.min(limit, ...this.held.keys());
      } else {
        return;
      }
    }
  }
}
