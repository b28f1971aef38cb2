import { EntryType, EntryWord, Revision, SharedTimeWord } from "../../../records/cluster-layout.ts";
import { Kind, Size, Word } from "../../../records/layout.ts";
import { copyRecord, RecordBatch, type Records } from "../../../records/records.ts";
import { isDueForThinning, thin } from "./backlog.ts";
import type { Entry } from "./entry.ts";

const TYPE_NAMES: Record<EntryType, Entry["type"]> = {
  [EntryType.Trigger]: "trigger",
  [EntryType.Lock]: "lock",
  [EntryType.Kill]: "kill",
  [EntryType.Reenter]: "staff-reenter",
  [EntryType.Setting]: "multi-trigger",
  [EntryType.Reload]: "reload",
};

/** The daemon's own entries, from when they are made until they come back from the stream. Only thinning makes garbage. */
export class Outbox {
  readonly entries: RecordBatch = new RecordBatch(64);
  /** The index just past those that were handed on in this run. It is no part of the state. */
  handed = 0;
  /** Of the latest entry. */
  event = 0;
  part = 0;
  revision: Revision = Revision.First;

  /** Adds an entry with the time, class and origin of the record that caused it, and returns its `at`. */
  add(type: EntryType, group: number, event: number, cause: Int32Array, causeAt: number): number {
    if (this.revision !== Revision.First && isDueForThinning(this.entries.end / Size.Words)) this.thin();
    this.part = event === this.event ? this.part + 1 : 0;
    this.event = event;
    const at = this.entries.append(Kind.Unsent, group, cause[causeAt + Word.Class]);
    const { words, doubles } = this.entries.records;
    words[at + Word.Seconds] = cause[causeAt + Word.Seconds];
    words[at + Word.Nanos] = cause[causeAt + Word.Nanos];
    // Without the connection, which the journal does not keep.
    words[at + Word.Origin] = cause[causeAt + Word.Origin] & 0xffff;
    doubles[(at + EntryWord.Event) >> 1] = event;
    words[at + EntryWord.Part] = this.part;
    words[at + EntryWord.Type] = type;
    return at;
  }

  is(at: number, type: EntryType, group: number): boolean {
    const { words } = this.entries.records;
    return words[at + EntryWord.Type] === type && words[at + Word.Owner] === group;
  }

  holds(type: EntryType, group: number): boolean {
    for (let at = 0; at < this.entries.end; at += Size.Words) if (this.is(at, type, group)) return true;
    return false;
  }

  /** Drops the entries up to the one that a `ClusterConfirm` names. */
  confirm(records: Records, confirmAt: number): void {
    let at = 0;
    while (at < this.entries.end && this.compare(at, records, confirmAt) <= 0) at += Size.Words;
    this.entries.dropBefore(at);
    this.handed = Math.max(0, this.handed - at);
  }

  /** A staff re-entry is of its moment: it must not surprise anyone after a restart. Call it before any is handed on. */
  dropReentries(): void {
    const { words } = this.entries.records;
    this.keep((at) => words[at + EntryWord.Type] !== EntryType.Reenter);
  }

  /** The sender thins its copy by the same rule, and raises the alarm. */
  private thin(): void {
    const { words } = this.entries.records;
    const backlog = Array.from({ length: this.entries.end / Size.Words }, (_, index) => ({
      type: TYPE_NAMES[words[index * Size.Words + EntryWord.Type] as EntryType],
      group: words[index * Size.Words + Word.Owner],
    }));
    const stays = thin(backlog);
    this.keep((at) => stays[at / Size.Words]);
  }

  private keep(stays: (at: number) => boolean): void {
    const { words } = this.entries.records;
    const { handed } = this;
    let end = 0;
    for (let at = 0; at < this.entries.end; at += Size.Words) {
      if (stays(at)) {
        copyRecord(words, at, words, end);
        end += Size.Words;
      } else if (at < handed) {
        this.handed -= Size.Words;
      }
    }
    this.entries.end = end;
  }

  /** As `compareKeys`. */
  private compare(at: number, confirm: Records, confirmAt: number): number {
    const { words, doubles } = this.entries.records;
    return (
      (words[at + Word.Seconds] - confirm.words[confirmAt + SharedTimeWord.Seconds]) | 0 ||
      words[at + Word.Nanos] - confirm.words[confirmAt + SharedTimeWord.Nanos] ||
      doubles[(at + EntryWord.Event) >> 1] - confirm.doubles[(confirmAt + EntryWord.Event) >> 1] ||
      words[at + EntryWord.Part] - confirm.words[confirmAt + EntryWord.Part]
    );
  }
}
