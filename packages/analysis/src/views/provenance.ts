import { formatInstant } from "@quoteguard/core/model/time/instant";
import { type Directory, Space } from "@quoteguard/core/records/directory";
import { Flag, Id, Kind, kindOf, loginOf, Word } from "@quoteguard/core/records/layout";
import { takesNote } from "@quoteguard/core/records/note";
import { type RecordBatch, type Records, timeOf } from "@quoteguard/core/records/records";
import { appendText, TextBuffer } from "@quoteguard/core/records/text";
import { Outcome, reasonNames } from "@quoteguard/core/records/verdict";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";
import type { Cause, Stamp } from "@quoteguard/protocols/admin/state";

/** Stored in snapshots, so the numbers never change. */
enum Topic {
  Thresholds = 0,
  MultiTrigger = 1,
  Block = 2,
  Lock = 3,
  Request = 4,
}

const TOPIC_WORD = Word.Payload;

/** A purge of the record that is being decided. */
interface Pulled {
  badge: number;
  optionsClass: number;
  /** Present if it locked the group. */
  group: number | undefined;
  cause: Omit<Cause, keyof Stamp>;
}

/**
 * Who set each limit, block and lock, when and why. It decides nothing, so only the mirror keeps it, and no hot thread
 * pays for it. Give it each notice, and then the record that caused it.
 */
export class Provenance {
  /** By topic, then by badge or group, then by class. */
  private readonly topics: Map<number, Map<number, Stamp>>[] = [];
  private readonly text: TextBuffer = new TextBuffer();
  private pulled: Pulled[] = [];

  ofThresholds(badge: number, optionsClass: number): Stamp | undefined {
    return this.get(Topic.Thresholds, badge, optionsClass);
  }

  ofMultiTrigger(group: number): Stamp | undefined {
    return this.get(Topic.MultiTrigger, group);
  }

  ofBlock(badge: number, optionsClass: number): Cause | undefined {
    return (this.get(Topic.Block, badge, optionsClass) ?? this.get(Topic.Block, badge)) as Cause | undefined;
  }

  ofLock(group: number): Cause | undefined {
    return this.get(Topic.Lock, group) as Cause | undefined;
  }

  ofRequest(group: number): Stamp | undefined {
    return this.get(Topic.Request, group);
  }

  hear({ type, badge, optionsClass, aboutGroup, group, reasons, seq, triggers }: Notice): void {
    if (type === NoticeType.Purge) {
      const names = reasonNames(reasons);
      const cause = {
        seq,
        reasons: names,
        ...(names[0] === "multi-trigger" && { triggers }),
        ...(aboutGroup && optionsClass !== Id.All && { groupWindow: true as const }),
      };
      this.pulled.push({
        badge,
        optionsClass,
        group: aboutGroup && optionsClass === Id.All ? group : undefined,
        cause,
      });
    } else if (type === NoticeType.Reentry) {
      if (aboutGroup) this.forgetLock(group, badge);
      else this.forgetBlocks(badge, optionsClass);
    }
  }

  /** Takes in a record that has been decided. */
  observe(records: Records, at: number, outcome: Outcome, directory: Directory): void {
    const { words } = records;
    const head = words[at + Word.Head];
    const kind = kindOf(head);
    if (kind === Kind.Note) {
      this.text.collect(records, at);
      return;
    }
    const [owner, optionsClass] = [words[at + Word.Owner], words[at + Word.Class]];
    if (kind === Kind.Provenance) {
      this.set(words[at + TOPIC_WORD], owner, optionsClass, JSON.parse(this.text.toString()));
    } else if (kind === Kind.Thresholds || (kind === Kind.MultiTrigger && outcome === Outcome.Accepted)) {
      // A change without a number is the file's.
      const stamp = head & Flag.Numbered ? this.stampOf(records, at, directory) : undefined;
      if (kind === Kind.Thresholds) this.set(Topic.Thresholds, owner, optionsClass, stamp);
      else this.set(Topic.MultiTrigger, owner, Id.All, stamp);
    } else if ((kind === Kind.Reenter || kind === Kind.Decrement) && outcome === Outcome.StaffReentryRequired) {
      const group = directory.groupOf(owner);
      if (this.ofRequest(group) === undefined)
        this.set(Topic.Request, group, Id.All, this.stampOf(records, at, directory));
    }
    if (this.pulled.length > 0) {
      if (kind !== Kind.Purge || head & Flag.Hold) this.keepCauses(this.stampOf(records, at, directory));
      this.pulled = [];
    }
    this.text.clear();
  }

  /** Who sent the record that is being observed, and with what note. Call it before `observe`. */
  stampOf({ words }: Records, at: number, directory: Directory): Stamp {
    const head = words[at + Word.Head];
    const time = formatInstant(timeOf(words, at));
    const text = this.text.toString();
    if (head & Flag.Shared && text !== "") {
      const { sentBy, node } = JSON.parse(text);
      return { time, by: sentBy === undefined ? `node ${node}` : `${sentBy} on node ${node}` };
    }
    // The feed that carried a fill did not ask for the purge.
    if (!takesNote(head)) return { time };
    const by = directory.names(Space.Login)[loginOf(words[at + Word.Origin])];
    return { time, ...(by !== undefined && { by }), ...(text !== "" && { note: text }) };
  }

  /** Appends the records from which `observe` rebuilds it. They go after those of the state. */
  snapshot(out: RecordBatch): void {
    this.topics.forEach((owners, topic) => {
      for (const [owner, stamps] of owners) {
        for (const [optionsClass, stamp] of stamps) {
          appendText(out, Kind.Note, JSON.stringify(stamp));
          const at = out.append(Kind.Provenance, owner, optionsClass);
          out.records.words[at + TOPIC_WORD] = topic;
        }
      }
    });
  }

  /** What stands keeps its first cause, since a second purge does not make it any younger. */
  private keepCauses(stamp: Stamp): void {
    for (const { badge, optionsClass, group, cause } of this.pulled) {
      const [topic, owner] = group === undefined ? [Topic.Block, badge] : [Topic.Lock, group];
      const earlier = this.get(topic, owner, optionsClass) as Cause | undefined;
      // A purge for want of thresholds leaves no block behind.
      if (earlier === undefined || earlier.reasons[0] === "no-thresholds") {
        this.set(topic, owner, optionsClass, { ...stamp, ...cause });
      }
    }
  }

  /** A re-entry in every class does not lift the block of a contract limit. */
  private forgetBlocks(badge: number, optionsClass: number): void {
    const causes = this.topics[Topic.Block]?.get(badge) as Map<number, Cause> | undefined;
    if (optionsClass !== Id.All) causes?.delete(optionsClass);
    else for (const [place, { reasons }] of causes ?? []) if (reasons[0] !== "contract-limit") causes?.delete(place);
  }

  private forgetLock(group: number, badge: number): void {
    this.topics[Topic.Lock]?.delete(group);
    this.topics[Topic.Request]?.delete(group);
    this.topics[Topic.Block]?.delete(badge);
  }

  private get(topic: Topic, owner: number, optionsClass: number = Id.All): Stamp | undefined {
    return this.topics[topic]?.get(owner)?.get(optionsClass);
  }

  private set(topic: Topic, owner: number, optionsClass: number, stamp: Stamp | undefined): void {
    this.topics[topic] ??= new Map();
    const stamps = this.topics[topic].get(owner) ?? new Map<number, Stamp>();
    if (stamp === undefined) stamps.delete(optionsClass);
    else this.topics[topic].set(owner, stamps.set(optionsClass, stamp));
  }
}
