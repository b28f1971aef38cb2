import { MAX_TRIP_AGE_MS } from "../../../model/limits.ts";
import { plusNanos } from "../../../model/time/instant.ts";
import {
  EntryType,
  EntryWord,
  LockEntryWord,
  MemberWord,
  ReenterEntryWord,
  SharedLockWord,
  SharedTimeWord,
} from "../../../records/cluster-layout.ts";
import { Flag, Id, Kind, Size, Word } from "../../../records/layout.ts";
import type { Records } from "../../../records/records.ts";
import type { TextBuffer } from "../../../records/text.ts";
import { Outcome, Reason } from "../../../records/verdict.ts";
import type { Announcer } from "../../merge/announcer.ts";
import { Tally } from "../../merge/tally.ts";
import type { Groups } from "../groups.ts";
import { Outbox } from "./outbox.ts";

/**
 * The merge's part in a cluster. A group here is the shared one plus the own entries that are still on their way: what
 * locks takes effect at once and is then shared, and what unlocks takes effect only when it comes back from the stream.
 * Outside a cluster, each method leaves things as one daemon has them.
 */
export class Member {
  isMember = false;
  position = 0;
  readonly outbox: Outbox = new Outbox();

  constructor(
    private readonly groups: Groups,
    private readonly announcer: Announcer,
    private readonly tally: Float64Array,
    private readonly text: TextBuffer,
  ) {}

  /** Call it after the trigger of this execution was counted. It happened at `seconds` and `nanos`. */
  shareTrigger(group: number, seconds: number, nanos: number, record: Int32Array, at: number): void {
    if (!this.isMember || this.groups.state(group).periodMs === 0) return;
    const delayMicros = ((record[at + Word.Seconds] - seconds) | 0) * 1e6 + (record[at + Word.Nanos] - nanos) / 1000;
    // The fold reads no clock, so it could not tell that a lock from an older trigger is too old to act on.
    if (delayMicros <= MAX_TRIP_AGE_MS * 1000) {
      const entry = this.addWithSetting(EntryType.Trigger, group, record, at);
      this.outbox.entries.records.words[entry + EntryWord.Badge] = record[at + Word.Owner];
      this.outbox.entries.records.words[entry + EntryWord.DelayMicros] = delayMicros;
    }
    this.shareLock(group, record, at);
  }

  /** Does nothing unless the group is locked. */
  shareLock(group: number, record: Int32Array, at: number): void {
    if (!this.isMember) return;
    const { lock, triggers, periodMs } = this.groups.state(group);
    if (lock === 0) return;
    // Or the count would depend on whether a snapshot has dropped the expired ones.
    triggers.expire(record[at + Word.Seconds], record[at + Word.Nanos], periodMs);
    const entry = this.add(EntryType.Lock, group, record, at);
    this.outbox.entries.records.words[entry + LockEntryWord.Reason] = lock;
    this.outbox.entries.records.words[entry + LockEntryWord.Triggers] = triggers.total;
  }

  shareKill(group: number, record: Int32Array, at: number): void {
    if (this.isMember) this.add(EntryType.Kill, group, record, at);
  }

  /** Call it after the setting was changed. That of an event is for the whole cluster, and that of a file is not. */
  shareSetting(group: number, record: Int32Array, at: number): void {
    const head = record[at + Word.Head];
    if (!this.isMember || head & Flag.Shared) return;
    this.addWithSetting(head & Flag.Numbered ? EntryType.Setting : EntryType.Reload, group, record, at);
  }

  /** Whether this is a setting from the stream, and one of the daemon's own will follow it there. */
  isOvertaken(group: number, head: number): boolean {
    const { outbox } = this;
    return (
      (head & Flag.Shared) !== 0 && (outbox.holds(EntryType.Setting, group) || outbox.holds(EntryType.Reload, group))
    );
  }

  /** Section 15(c)(2)(E). `Accepted` means that a lock was lifted. */
  staffReenter(group: number, record: Int32Array, at: number): Outcome {
    const { groups, outbox } = this;
    const isLocked = groups.state(group).lock !== 0;
    if (record[at + Word.Head] & Flag.Shared) {
      if (!isLocked) return Outcome.NotLocked;
      // The own lock will follow this re-entry in the stream, and lock the others again.
      const isLockedAnew = outbox.holds(EntryType.Lock, group) || outbox.holds(EntryType.Kill, group);
      return isLockedAnew ? Outcome.StaffReentryRequired : groups.staffReenter(group);
    }
    if (!this.isMember || !isLocked) return groups.staffReenter(group);
    const entry = this.add(EntryType.Reenter, group, record, at);
    outbox.entries.records.doubles[(entry + ReenterEntryWord.Seen) >> 1] = this.position;
    return Outcome.Forwarded;
  }

  /** Takes a record of one of the cluster's kinds. */
  decide(kind: Kind, records: Records, at: number): void {
    const record = records.words;
    const group = record[at + Word.Owner];
    switch (kind) {
      case Kind.ClusterStart:
        this.isMember = record[at + MemberWord.IsMember] === 1;
        this.outbox.revision = record[at + MemberWord.Revision];
        if (this.isMember) this.outbox.dropReentries();
        else this.outbox.entries.clear();
        break;
      case Kind.ClusterCaughtUp:
        this.shareLocksBut(JSON.parse(this.text.take()), record, at);
        this.position = records.doubles[(at + MemberWord.Position) >> 1];
        break;
      case Kind.ClusterPosition:
        this.position = records.doubles[(at + MemberWord.Position) >> 1];
        break;
      case Kind.ClusterConfirm:
        this.outbox.confirm(records, at);
        break;
      case Kind.ClusterTrigger:
        this.count(group, record[at + SharedTimeWord.Seconds], record[at + SharedTimeWord.Nanos], record, at);
        break;
      case Kind.ClusterRecount:
        this.recount(group, record, at);
        break;
      case Kind.ClusterLock:
        this.lock(group, record, at);
        break;
      case Kind.ClusterRefusal: {
        const refusal = this.groups.state(group).lock === 0 ? Outcome.NotLocked : Outcome.StaffReentryRequired;
        this.announcer.about(group);
        this.announcer.reject(Id.None, Id.All, refusal);
        break;
      }
      case Kind.ClusterState:
        this.restore(records, at);
        break;
      case Kind.Unsent:
        this.outbox.entries.appendCopy(records, at);
        this.outbox.entries.records.words[this.outbox.entries.end - Size.Words + Word.Ticket] = 0;
        break;
    }
  }

  /** It is there for the next own trigger to count with. Whether it locks is for the fold to say. */
  private count(group: number, seconds: number, nanos: number, now: Int32Array, nowAt: number): void {
    this.groups.state(group).insert(seconds, nanos, now[nowAt + Word.Seconds], now[nowAt + Word.Nanos]);
  }

  /** A re-entry has cleared the shared count. The own triggers that are still on their way will stand after it. */
  private recount(group: number, record: Int32Array, at: number): void {
    const { outbox } = this;
    const { words } = outbox.entries.records;
    this.groups.state(group).clear();
    for (let entry = 0; entry < outbox.entries.end; entry += Size.Words) {
      if (!outbox.is(entry, EntryType.Trigger, group)) continue;
      const revealed = { seconds: words[entry + Word.Seconds] >>> 0, nanos: words[entry + Word.Nanos] };
      const { seconds, nanos } = plusNanos(revealed, -1000 * words[entry + EntryWord.DelayMicros]);
      this.count(group, seconds | 0, nanos, record, at);
    }
  }

  /** Where two daemons locked for different reasons, that of the first in the stream stands. */
  private lock(group: number, record: Int32Array, at: number): void {
    const { groups } = this;
    const reason = record[at + SharedLockWord.Reason];
    this.announcer.notice.triggers = record[at + SharedLockWord.Triggers];
    if (record[at + SharedLockWord.IsKill] === 1) groups.lock(group, Reason.KillSwitch);
    else if (groups.state(group).lock === 0) groups.lock(group, reason);
    groups.setLock(group, reason);
  }

  /** A lock that the stream lacks is older than the daemon's joining, or the broker has lost it. */
  private shareLocksBut(shared: number[], record: Int32Array, at: number): void {
    const { outbox } = this;
    const known = new Set(shared);
    for (const group of this.groups.known()) {
      if (known.has(group) || this.groups.state(group).lock === 0) continue;
      if (outbox.holds(EntryType.Lock, group) || outbox.holds(EntryType.Kill, group)) continue;
      this.shareLock(group, record, at);
    }
  }

  private restore({ words, doubles }: Records, at: number): void {
    this.isMember = words[at + MemberWord.IsMember] === 1;
    this.position = doubles[(at + MemberWord.Position) >> 1];
    this.outbox.event = doubles[(at + MemberWord.Event) >> 1];
    this.outbox.part = words[at + MemberWord.Part];
    this.outbox.revision = words[at + MemberWord.Revision];
  }

  private add(type: EntryType, group: number, record: Int32Array, at: number): number {
    return this.outbox.add(type, group, this.tally[Tally.Events], record, at);
  }

  private addWithSetting(type: EntryType, group: number, record: Int32Array, at: number): number {
    const { periodMs, allowedTriggers } = this.groups.state(group);
    const entry = this.add(type, group, record, at);
    this.outbox.entries.records.words[entry + EntryWord.PeriodMs] = periodMs;
    this.outbox.entries.records.words[entry + EntryWord.Allowed] = allowedTriggers;
    return entry;
  }
}
