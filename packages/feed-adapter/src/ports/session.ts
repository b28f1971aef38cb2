import type { Protocol } from "@quoteguard/core/records/relay";
import type { Connection } from "./connection.ts";

/** One connection, as its protocol is read on the feed thread. The connection calls `begin` and `flush` around it. */
export interface Session {
  /**
   * Takes `buffer[0..length)`, all of it before it returns, and stops early only once `connection.isReading` is false.
   * Until the login is decided the buffer is the session's own, so it may go on with it in the callback of `logIn`.
   */
  read(buffer: Buffer, length: number): void;
  /** The peer will send no more. The connection closes next. */
  end?(): void;
}

/** What a port speaks. Its other half is a `SubscriberProtocol` on the notifier's thread. */
export interface PortProtocol {
  readonly id: Protocol;
  /** Its key under `listen`. */
  readonly name: string;
  open(connection: Connection): Session;
  /** The bytes that tell a peer why its connection ends. */
  farewell(cause: string): Uint8Array;
}

export interface PortLimits {
  lineBytes: number;
  connections: number;
  loginTimeoutMs: number;
  idleTimeoutMs: number;
}

/** The bounds of every time-out of a connection. */
export const MIN_TIMEOUT_MS = 200;
export const MAX_TIMEOUT_MS = 3_600_000;

/** The cause of a farewell when the daemon shuts down. */
export const STOPPING = "the daemon is stopping";
