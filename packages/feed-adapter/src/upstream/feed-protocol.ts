import type { TimeZone } from "@quoteguard/core/model/time/time-zone";
import type { Outlet } from "./outlet.ts";
import type { ClientSession, Wire } from "./reconnector.ts";

/** A protocol's part of a feed. It outlives its connections, and has at most one at a time. */
export interface FeedProtocol {
  /** Changes whenever the position does. */
  readonly progress: number;
  open(wire: Wire): ClientSession;
  /** Is called only while the journal holds all that has been read. */
  savePosition(): void;
  /** Is called several times a second, connected or not. */
  watch?(nowMs: number): void;
  close(): void;
}

export interface FeedContext {
  outlet: Outlet;
  positionPath: string;
  password: string | undefined;
  /** Whose midnight starts a new day. */
  zone: TimeZone;
  /** Says whether fills now arrive as they happen. */
  setUp(up: boolean): void;
}
