import type { ConnectionOptions } from "node:tls";
import type { InputEvent } from "@quoteguard/core/model/events";
import type { Notification } from "@quoteguard/core/model/notifications";
import type { EventTime } from "@quoteguard/core/model/terms";
import type { BlockInForce } from "@quoteguard/protocols/lines/blocks";

type WithOptionalTime<Event> = Event extends unknown ? Omit<Event, "time"> & { time?: EventTime } : never;

/** An event for the daemon, which stamps it from its own clock. */
export type LiveEvent = WithOptionalTime<InputEvent>;

/** `seq` rises by one with each notification of the daemon, so a login that does not see them all sees gaps. */
export type LiveNotification = Notification & { seq: number };

export type PullCause = "heartbeats-stopped" | "connection-lost" | "resume-impossible";

export interface ClientOptions {
  /** `HOST:PORT` of the JSON Lines port. By default 127.0.0.1:7400. */
  address?: string;
  user: string;
  password: string;
  /** `true`, or options such as `ca`, for a port with TLS. */
  tls?: boolean | ConnectionOptions;
  /** The first `seq` to deliver. By default only new notifications come. */
  from?: number;
  /** The daemon's silence after which quotes must be pulled. By default 1,000. */
  timeoutMs?: number;
  /** Gets each notification once and in order, across reconnections. */
  onNotification(notification: LiveNotification): void;
  /** A purge may be missed, or has been: pull every quote now. The client reconnects by itself. */
  onPullQuotes(cause: PullCause): void;
  /** The client is back and has delivered all that could be replayed: quoting may go on. */
  onResume?(): void;
  /** The daemon has refused an event, or a later login. By default a process warning. */
  onError?(error: Error): void;
}

/** A login to the daemon that outlives its connections. It keeps the process alive until it is closed. */
export interface Client {
  /** False from `onPullQuotes` until `onResume`. */
  readonly isProtected: boolean;
  /** The `from` with which a new client would carry on where this one is. */
  readonly nextSeq: number;
  /** False during an outage, and under a block or a lock, from the login on. It is already false when a purge is delivered. */
  mayQuote(badge: string, optionsClass: string): boolean;
  /** What it takes before the badge may quote in the class, as the daemon last said. */
  needs(badge: string, optionsClass: string): BlockInForce["needs"];
  /**
   * An execution is kept until the daemon has journalled it, and sent again after a reconnection; it is given an `id`
   * if it has none, so that it counts once. Any other event is dropped while there is no connection: then this returns
   * false. Throws `RangeError` if 100,000 executions are already waiting for a connection.
   */
  send(event: LiveEvent): boolean;
  /**
   * Resolves once all sent so far is decided and its notifications are delivered.
   * Rejects without a connection, and while the daemon's journal is failing.
   */
  sync(): Promise<void>;
  /** Lets what was sent arrive first, if there is a connection. If executions are left, `onError` says so. */
  close(): Promise<void>;
}
