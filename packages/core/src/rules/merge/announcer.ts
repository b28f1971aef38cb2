import { Flag, Id, Kind, kindOf, Word } from "../../records/layout.ts";
import { type Outcome, Reason } from "../../records/verdict.ts";
import { Notice, type NoticeSink, NoticeType } from "./notice.ts";
import { Tally } from "./tally.ts";

/** Numbers and counts the notices that one record causes, and hands them to the sink. */
export class Announcer {
  readonly notice: Notice = new Notice();
  private readonly sink: NoticeSink;
  private readonly tally: Float64Array;
  private causeHead = 0;

  constructor(sink: NoticeSink, tally: Float64Array) {
    this.sink = sink;
    this.tally = tally;
  }

  /** The notices that follow are caused by this record. */
  causedBy(record: Int32Array, at: number): void {
    const notice = this.notice;
    notice.event = this.tally[Tally.Events];
    notice.seconds = record[at + Word.Seconds];
    notice.nanos = record[at + Word.Nanos];
    notice.stamp = record[at + Word.Stamp];
    notice.origin = record[at + Word.Origin];
    notice.aboutGroup = false;
    this.causeHead = record[at + Word.Head];
  }

  /** The notices that follow are about a lock or a trip of this group. */
  about(group: number): void {
    this.notice.aboutGroup = true;
    this.notice.group = group;
  }

  purge(badge: number, optionsClass: number, reasons: number): void {
    for (let bit = 0; reasons >> bit !== 0; bit++) this.tally[Tally.FirstReason + bit] += (reasons >> bit) & 1;
    this.notice.reasons = reasons;
    this.notice.blocks =
      kindOf(this.causeHead) === Kind.Purge ? (this.causeHead & Flag.Hold) !== 0 : reasons !== Reason.NoThresholds;
    this.send(NoticeType.Purge, badge, optionsClass);
  }

  reentry(badge: number, optionsClass: number): void {
    this.send(NoticeType.Reentry, badge, optionsClass);
  }

  reject(badge: number, optionsClass: number, refusal: Outcome): void {
    this.notice.refusal = refusal;
    this.send(NoticeType.Reject, badge, optionsClass);
  }

  clearing(clearingFirm: number, reasons: number): void {
    this.notice.clearingFirm = clearingFirm;
    this.notice.reasons = reasons;
    this.send(NoticeType.Clearing, Id.None, Id.All);
  }

  send(type: NoticeType, badge: number, optionsClass: number): void {
    const notice = this.notice;
    notice.type = type;
    notice.badge = badge;
    notice.optionsClass = optionsClass;
    notice.seq = ++this.tally[Tally.Notifications];
    this.sink.notify(notice);
  }
}
