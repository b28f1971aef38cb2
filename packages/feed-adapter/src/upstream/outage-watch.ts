import type { FeedState } from "../ports/reporter.ts";
import type { ConnectionEnd } from "./reconnector.ts";

/** Decides when a feed has been down for longer than its time-out. A feed starts down. */
export class OutageWatch {
  state: FeedState = "connecting";
  private downSinceMs = performance.now();
  private upSinceMs = 0;
  private lastCause = "";
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly timeoutMs: number,
    private readonly changed: (state: FeedState) => void,
  ) {
    this.arm();
  }

  up(): void {
    if (this.state === "up") return;
    clearTimeout(this.timer);
    this.upSinceMs = performance.now();
    this.enter("up");
  }

  down(cause: ConnectionEnd["cause"] | "gap"): void {
    if (this.state !== "up") return;
    const nowMs = performance.now();
    // A server that lets us in and then talks nonsense, again and again, is one long outage.
    const isRelapse = cause === "protocol" && this.lastCause === cause && nowMs - this.upSinceMs < this.timeoutMs;
    if (!isRelapse) this.downSinceMs = cause === "silence" ? nowMs - this.timeoutMs : nowMs;
    this.lastCause = cause;
    this.enter("connecting");
    this.arm();
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private arm(): void {
    const leftMs = this.downSinceMs + this.timeoutMs - performance.now();
    if (leftMs <= 0) this.enter("lost");
    else this.timer = setTimeout(() => this.enter("lost"), leftMs);
  }

  private enter(state: FeedState): void {
    this.state = state;
    this.changed(state);
  }
}
