import { loop } from "./event-loop.ts";

export const PASSWORD = "secret";
export const LINE_BYTES = 1024;
export const TIMEOUT_MS = 4000;
export const THRESHOLDS = { periodMs: 500, volume: 100 };
export const SERIES = ["SPY301220C00500000", "SPY301220P00500000"];

/**
 * A source of fills with two badges of its own. Each kind gives `deliver(fill)`, and may add to `faults`. A fill's `oddity`
 * must not cost it, and its `flaw` makes it unreadable. Both are changes to its fields, as its protocol spells them.
 */
export class Peer {
  link = undefined;
  fills = [];
  awayUntilMs = 0;
  /** Set by a fault that the daemon may answer with `fault` or `feed-lost`. */
  mayBePurged = false;
  /** Set by a fault after which the daemon cannot know when a fill was traded. */
  hasLostTimes = false;
  /** What happens to its next fill. */
  next = {};

  constructor(random, name, prefix) {
    Object.assign(this, { random, name, badges: [`${prefix}1`, `${prefix}2`] });
  }

  get isConnected() {
    return this.link?.isOpen === true;
  }

  get isAway() {
    return loop.nowMs < this.awayUntilMs;
  }

  idOf({ number }) {
    return String(number);
  }

  trade(terms) {
    const fill = { ...terms, ...this.next, peer: this, tradedMs: loop.nowMs, unixMs: Date.now() };
    this.next = {};
    this.fills.push(fill);
    this.deliver(fill);
    return fill;
  }

  cut(awayMs) {
    this.link?.cut();
    this.awayUntilMs = loop.nowMs + awayMs;
  }

  /** By name. Each is called just after the peer has traded, so that it finds fills in flight. */
  faults() {
    const { random } = this;
    return {
      delay: () => {
        if (this.isConnected && this.link.heldUntilMs < loop.nowMs - 1000)
          this.link.heldUntilMs = loop.nowMs + random.int(1, 200);
      },
      cut: () => {
        this.mayBePurged = true;
        this.cut(random.pick([0, 300, 1200, 2500, TIMEOUT_MS + 500]));
      },
      oddity: () => {
        this.next.oddity = random.pick(this.oddities());
      },
      flaw: () => {
        this.mayBePurged = true;
        this.next.flaw = random.pick(this.flaws());
      },
    };
  }
}
