import type { ClientSession, Wire } from "../upstream/reconnector.ts";

/** One attempt to pull a badge's quotes. */
export interface PurgeRequest {
  /** No two attempts have the same, even across a restart. */
  id: number;
  /** As the venue knows it. */
  badge: string;
  class: string;
  blocks: boolean;
}

/** A protocol's part of a purge port. It outlives its connections, and can send nothing but purges. */
export interface Purger {
  open(wire: Wire): ClientSession;
  /** Is called between `loggedIn` and the end of that connection. Before the first `open`, it only encodes. */
  send(request: PurgeRequest): void;
  /** Is called about once a second, and at the end. */
  save?(): void;
  close?(): void;
}

export interface PurgerListener {
  loggedIn(): void;
  /** Without a `refusal`, the quotes are gone. */
  answered(id: number, refusal?: string): void;
  warn(text: string): void;
}
