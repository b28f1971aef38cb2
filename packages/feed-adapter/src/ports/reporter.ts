import type { FeedState } from "../upstream/feed-sink.ts";

export type LogLevel = "info" | "warn" | "error";

/** How a thread speaks to the operator. Never pass it a password, or input that may hold one. */
export interface Reporter {
  log(level: LogLevel, message: string, fields?: Record<string, unknown>): void;
  /** Sets a named problem, which turns health red, or clears it. */
  problem(name: string, message: string | undefined): void;
  /** `undefined` forgets the feed. */
  feedState(name: string, state: FeedState | undefined): void;
}
