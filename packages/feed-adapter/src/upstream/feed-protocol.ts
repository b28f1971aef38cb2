import type { Socket } from "node:net";
import type { Checkpoints } from "./checkpoints.ts";
import type { FeedBadges } from "./feed-badges.ts";
import type { FeedSink } from "./feed-sink.ts";

export interface ConnectionEnd {
  /** `silence` has already used up the time-out. After `refused`, haste could get the login locked. */
  cause: "closed" | "silence" | "protocol" | "refused";
  message: string;
}

/** What a protocol tells of its connection. */
export interface Link {
  /** Whether fills now arrive as they happen. */
  setUp(up: boolean): void;
  ended(end: ConnectionEnd): void;
}

/** A protocol's part of a feed. It outlives its connections, and has at most one at a time. */
export interface FeedProtocol {
  /** Logs in over a connected socket, and closes it at the end. */
  open(socket: Socket, link: Link): { logout(): void };
  close(): void;
}

export interface FeedContext {
  sink: FeedSink;
  checkpoints: Checkpoints;
  badges: FeedBadges;
  positionPath: string;
  password: string | undefined;
}
