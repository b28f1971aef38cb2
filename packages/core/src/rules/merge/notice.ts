import type { Records } from "../../records/records.ts";
import type { TextBuffer } from "../../records/text.ts";
import { Counter, Outcome } from "../../records/verdict.ts";
import { OrderNotice } from "../orders/order-notice.ts";

export enum NoticeType {
  Purge = 0,
  Reentry = 1,
  Reject = 2,
  Clearing = 3,
  OrderAccept = 4,
  OrderReject = 5,
  OrderBlock = 6,
  OrderUnblock = 7,
}

/** A notification before it is put into words. One object is filled in again and again: copy what you keep. */
export class Notice {
  type: NoticeType = NoticeType.Purge;
  event = 0;
  /** Rises by one with each notification. */
  seq = 0;
  seconds = 0;
  nanos = 0;
  /** The stamp and origin of the event that caused it. */
  stamp = 0;
  origin = 0;
  /** `Id.None` in a notice about a group alone, or about orders. */
  badge = 0;
  optionsClass = 0;
  group = 0;
  /** Whether the notice is about a lock of `group` or the lifting of one, or with one class about its trip. */
  aboutGroup = false;
  /** `Reason` bits of a purge. In a clearing notice, the reason for the lock, or 0 for re-entry. */
  reasons = 0;
  /** Whether a purge keeps the badge from quoting until it re-enters. */
  blocks = false;
  /** Why a `Reject` was refused. */
  refusal: Outcome = Outcome.Accepted;
  triggers = 0;
  clearingFirm = 0;
  readonly counters: Float64Array = new Float64Array(Counter.Count);
  readonly order: OrderNotice = new OrderNotice();
}

/** Where the merge's results go, in input order. No call may block, and no argument outlives its call. */
export interface NoticeSink {
  notify(notice: Notice): void;
  /** Follows the notices of each record that has `Flag.Answer`. Only the record's header is sure to be there. */
  answer?(records: Records, at: number, outcome: Outcome, counters: Float64Array): void;
  /** Follows the notices of each record that is not an execution or a quote. A decrement has only its header. */
  observe?(records: Records, at: number): void;
  /** Precedes the notices of an execution that was late. It has only its header, unless it was delayed. */
  late?(record: Int32Array, at: number): void;
  /** A `Relay` record, with its text. */
  relay?(records: Records, at: number, text: TextBuffer): void;
}
