import type { Records } from "@quoteguard/core/records/records";
import type { TextBuffer } from "@quoteguard/core/records/text";
import type { Outcome } from "@quoteguard/core/records/verdict";
import type { Notice } from "@quoteguard/core/rules/merge/notice";
import type { Entitlement } from "./audience.ts";
import type { NoticeLine } from "./notice-line.ts";
import type { Outlet } from "./outlet.ts";

/** One connection, as its protocol speaks on the notifier's thread. It writes to its outlet's `out`, and never blocks. */
export interface Subscriber {
  /** It has logged in. `terms` are what its session gave `Connection.admit`. Returns the length of its replay. */
  grant(entitlement: Entitlement, terms: unknown): number;
  /** A notice that its login may see, and the same as a JSON line. */
  notify(notice: Notice, line: NoticeLine): void;
  /** A reject of what it sent, which nobody else gets and the history lacks: see `RejectAllowance`. */
  rejectAlone?(notice: Notice, line: NoticeLine): void;
  /** As `BlocksInForce.onChange`, for a badge that its login may see. */
  blockChanged?(badge: number, optionsClass: number): void;
  /** The outcome of a record that it sent with `Flag.Answer`. */
  answer(records: Records, at: number, outcome: Outcome, counters: Float64Array): void;
  /** Bytes that its session sent. */
  send(text: TextBuffer): void;
  /** Every stage is alive. It comes several times a second, after the login. */
  heartbeat(): void;
  /** A relay with one of the protocol's own codes. */
  relay?(code: number, records: Records, at: number, text: TextBuffer): void;
  /** Writes a bounded part of a replay. Called while the outlet is empty, until it returns false: no more is owed. */
  catchUp?(): boolean;
  /** Its connection is closing. */
  close?(): void;
  /** For one that has a way to its peer beside the outlet: the bytes that wait for that. */
  readonly backlog?: number;
  /** Sends some of those, and returns how much it did. */
  flush?(): number;
  /** Nothing more will be asked of it. */
  release?(): void;
}

/** Call `wake` when writing to the outlet other than from one of the subscriber's own methods. */
export type OpenSubscriber = (outlet: Outlet, wake: () => void) => Subscriber;

/** Follows all that is decided, whoever is connected. */
export interface Observer {
  /** As `NoticeSink.observe`. */
  observe?(records: Records, at: number): void;
  /** As `NoticeSink.late`. */
  late?(record: Int32Array, at: number): void;
  /** Sees every notice, before the subscribers do. */
  notify?(notice: Notice): void;
  /** Sees every relay that has a protocol's own code and is for no connection. */
  relay?(code: number, records: Records, at: number, text: TextBuffer): void;
}
