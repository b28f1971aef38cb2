import type { RawEvent } from "@quoteguard/core/model/events";
import type { PurgeReason } from "@quoteguard/core/model/notifications";

export type FeedPurgeReason = Extract<PurgeReason, "fault" | "feed-lost" | "disconnect">;

/** Where one upstream feed delivers. Calls take effect in their order. */
export interface FeedSink {
  /** An execution that the rules refuse must end as a purge with reason `fault`, not be dropped. */
  submit(event: RawEvent): void;
  /** Purges the badge in every class. */
  purge(badge: string, reason: FeedPurgeReason): void;
  /** The exchange lists this option root under an underlying that its name does not tell, as SPXW under SPX. */
  bindRoot(root: string, underlying: string): void;
  /** Resolves once all that was submitted so far is journalled. */
  sync(): Promise<void>;
  setState(state: FeedState): void;
  /** Something that an operator must look into. */
  alarm(message: string): void;
  log(level: "info" | "warn", message: string): void;
}

/** `connecting`: not logged in, or waiting for a resend. `lost`: so for longer than the time-out, and purged for it. */
export type FeedState = "connecting" | "up" | "lost";
