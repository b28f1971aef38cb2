/** `connecting`: not logged in, or waiting for a resend. `lost`: so for longer than the time-out, and purged for it. */
export type FeedState = "connecting" | "up" | "lost";

export type LogLevel = "info" | "warn" | "error";

/** How a thread speaks to the operator. Never pass it a password, or input that may hold one. */
export interface Reporter {
  log(level: LogLevel, message: string, fields?: Record<string, unknown>): void;
  /** Sets a named problem, which turns health red, or clears it. */
  problem(name: string, message: string | undefined): void;
  /** `undefined` forgets the feed. */
  feedState(name: string, state: FeedState | undefined): void;
}
