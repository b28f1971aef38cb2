import { Intake } from "@quoteguard/core/intake/intake";
import type { Thresholds } from "@quoteguard/core/model/events";
import { InputError } from "@quoteguard/core/model/input-error";
import { PRICE_SCALE } from "@quoteguard/core/model/limits";
import type { Settings } from "@quoteguard/core/model/settings";
import type { Instant } from "@quoteguard/core/model/time/instant";
import { Space } from "@quoteguard/core/records/directory";
import { ExecutionWord, FirstKind, Flag, Id, Kind, kindOf, Size, Word } from "@quoteguard/core/records/layout";
import { RecordBatch, timeOf } from "@quoteguard/core/records/records";
import type { PlainSink } from "@quoteguard/feed-adapter/files/event-file";
import type { Row } from "@quoteguard/feed-adapter/files/read-events";
import { RowFeed } from "../history/row-feed.ts";
import { divideTimeline, type TradingDay } from "./timeline.ts";

/** The input as records, read once and then played many times. It can be posted to a thread as it is. */
export interface Tape {
  /** The ticket of an execution or a quote is the index of its book. */
  records: SharedArrayBuffer;
  /** Where the records of the configuration end, in words. */
  configured: number;
  books: TapeBook[];
  groupBooks: GroupBook[];
  /** The first and last execution. */
  from?: Instant;
  to?: Instant;
  days: number;
  /** See `divideTimeline`. */
  timeline: number[];
  thresholdEvents: number;
  pricedExecutions: number;
}

/** One badge in one class. */
export interface TapeBook {
  badge: number;
  optionsClass: number;
  group: number;
  badgeName: string;
  className: string;
  /** The set that applied at its first execution. A book that was only quoted has none. */
  thresholds?: Thresholds;
  executions: number;
  contracts: number;
  dollars: number;
}

/** A group in a class in which it has thresholds and has traded. */
export interface GroupBook {
  group: number;
  optionsClass: number;
  groupName: string;
  className: string;
  thresholds: Thresholds;
  /** Those of its badges that traded there. */
  books: number[];
}

/** 2 GiB of records. */
const MAX_RECORDS = 2 ** 25;

/** Beside those for the shards. Orders and duplicates cannot change a purge. */
const KEPT_KINDS = [Kind.Name, Kind.MultiTrigger, Kind.Kill];

export async function recordTape(
  path: string,
  settings: Settings,
  read: (sink: PlainSink) => AsyncIterable<Iterable<Row>>,
): Promise<Tape> {
  const recorder = new Recorder(new Intake(settings));
  recorder.take();
  const configured = recorder.kept.end;
  const feed = new RowFeed(path, recorder.intake, { written: () => recorder.take() });
  for await (const rows of read(feed.sink)) for (const row of rows) feed.submit(row);

  const { kept, books, thresholdEvents, pricedExecutions } = recorder;
  const days = [...recorder.days.values()];
  const [from, to] = [days[0]?.from, days.at(-1)?.to];
  const records = new SharedArrayBuffer(kept.end * Int32Array.BYTES_PER_ELEMENT);
  new Int32Array(records).set(kept.records.words.subarray(0, kept.end));
  const [groupBooks, timeline] = [recorder.groupBooks(), divideTimeline(days)];
  return {
    records,
    configured,
    books,
    groupBooks,
    from,
    to,
    days: days.length,
    timeline,
    thresholdEvents,
    pricedExecutions,
  };
}

/** The premium of an execution, or 0 if it has no price. A contract is for a hundred shares. */
export function dollarsOf(words: Int32Array, at: number): number {
  return (words[at + ExecutionWord.Quantity] * Math.max(0, words[at + ExecutionWord.Price]) * 100) / PRICE_SCALE;
}

export function bookKey(badge: number, optionsClass: number): number {
  return (badge << 16) | (optionsClass & 0xffff);
}

class Recorder {
  readonly kept = new RecordBatch();
  readonly books: TapeBook[] = [];
  readonly days = new Map<number, TradingDay>();
  thresholdEvents = 0;
  pricedExecutions = 0;
  private readonly indexes = new Map<number, number>();

  constructor(readonly intake: Intake) {}

  /** Moves what the sequencer has written onto the tape. */
  take(): void {
    const { batch } = this.intake.sequencer;
    const { words } = batch.records;
    // Pieces of text share the fate of the record that follows them.
    for (let at = 0, start = 0; at < batch.end; at += Size.Words) {
      const kind = kindOf(words[at + Word.Head]);
      if (kind === Kind.Text) continue;
      if (kind === Kind.Execution || kind === Kind.Quote) words[at + Word.Ticket] = this.indexOf(words, at);
      if (kind === Kind.Execution) this.count(words, at);
      if (kind === Kind.Thresholds && words[at + Word.Head] & Flag.Numbered) this.thresholdEvents++;
      if (kind < FirstKind.ForMerge || KEPT_KINDS.includes(kind)) {
        for (; start <= at; start += Size.Words) this.keep(start);
      }
      start = at + Size.Words;
    }
    batch.clear();
  }

  groupBooks(): GroupBook[] {
    const { state } = this.intake.sequencer;
    const found = new Map<number, GroupBook>();
    for (const [book, { group, optionsClass, className, executions }] of this.books.entries()) {
      const thresholds = executions > 0 && group >= 0 ? state.groupThresholds.applying(group, optionsClass) : undefined;
      if (thresholds === undefined) continue;
      const key = bookKey(group, optionsClass);
      const groupName = state.directory.groupName(group);
      if (!found.has(key)) found.set(key, { group, optionsClass, groupName, className, thresholds, books: [] });
      found.get(key)?.books.push(book);
    }
    return [...found.values()];
  }

  private keep(at: number): void {
    if (this.kept.end === MAX_RECORDS * Size.Words) {
      throw new InputError("more than 33 million events, which is the limit for tuning: use a part of the input");
    }
    this.kept.appendCopy(this.intake.sequencer.batch.records, at);
  }

  private count(words: Int32Array, at: number): void {
    const { thresholds, clock } = this.intake.sequencer.state;
    const book = this.books[words[at + Word.Ticket]];
    book.thresholds ??= thresholds.applying(book.badge, book.optionsClass);
    book.executions++;
    if (words[at + ExecutionWord.Price] !== Id.None) this.pricedExecutions++;
    book.dollars += dollarsOf(words, at);
    book.contracts += words[at + ExecutionWord.Quantity];
    const to = timeOf(words, at);
    this.days.set(clock.dayEnd, { from: this.days.get(clock.dayEnd)?.from ?? to, to });
  }

  private indexOf(words: Int32Array, at: number): number {
    const [badge, optionsClass] = [words[at + Word.Owner], words[at + Word.Class]];
    const known = this.indexes.get(bookKey(badge, optionsClass));
    if (known !== undefined) return known;
    const { directory } = this.intake.sequencer.state;
    this.indexes.set(bookKey(badge, optionsClass), this.books.length);
    this.books.push({
      badge,
      optionsClass,
      group: directory.groupOf(badge),
      badgeName: directory.names(Space.Badge)[badge],
      className: directory.className(optionsClass),
      executions: 0,
      contracts: 0,
      dollars: 0,
    });
    return this.books.length - 1;
  }
}
