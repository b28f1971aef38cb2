/** One connection, as its protocol is read on the feed thread. The connection calls `begin` and `flush` around it. */
export interface Session {
  /**
   * Takes `buffer[0..length)` for as long as `connection.isReading`, and returns how many bytes it took. The rest is handed
   * to it again later. It must keep no reference to the buffer.
   */
  read(buffer: Buffer, length: number): number;
  /** The peer will send no more, and all that it sent has been read. The connection closes next. */
  end?(): void;
  /** The connection has closed, for whatever cause. */
  closed?(): void;
  /** For one with input beside its socket: the connection was held back, and is readable again. */
  resumed?(): void;
  /** For one with input beside its socket: whether the peer has shown there, since the last call, that it is alive. */
  isAlive?(): boolean;
}

export interface PortLimits {
  /** The longest line on the JSON Lines port. */
  lineBytes: number;
  /** On the JSON Lines, SQF and shared-memory ports together. */
  connections: number;
  /** By default a quarter of `connections`, and at least 16. */
  connectionsPerLogin: number;
  /** A login that sends faster is read more slowly. A feed has no such limit. */
  messagesPerSecond: number;
  loginTimeoutMs: number;
  /** The silence allowed to a client that has sent a heartbeat and has no time-out of its own. */
  idleTimeoutMs: number;
}

/** The bounds of every time-out of a connection. */
export const MIN_TIMEOUT_MS = 200;
export const MAX_TIMEOUT_MS = 3_600_000;

/** The cause of a farewell when the daemon shuts down. */
export const STOPPING = "the daemon is stopping";
