import type { GroupThresholds, MultiTrigger, Thresholds } from "../../model/events.ts";
import { NameLimitError, show } from "../../model/input-error.ts";
import { MAX_NAMES, NAMES_PER_MARKET_MAKER } from "../../model/limits.ts";
import { packDate } from "../../model/series.ts";
import { appendName, foldName, Space } from "../../records/directory.ts";
import {
  DecrementWord,
  ExecutionWord,
  Flag,
  GreeksWord,
  Id,
  JoinWord,
  Kind,
  loginOf,
  MultiTriggerWord,
  NewDayWord,
  PurgeWord,
  QuoteWord,
  RelayWord,
  RootMoveWord,
  SeriesWord,
  Size,
  Word,
} from "../../records/layout.ts";
import { RecordBatch } from "../../records/records.ts";
import { rootOf } from "../../records/series-key.ts";
import { appendBytes, type TextBuffer } from "../../records/text.ts";
import { appendThresholds } from "../../records/thresholds-record.ts";
import type { Reason } from "../../records/verdict.ts";
import type { Fill, Quote } from "./fill-and-quote.ts";
import { legOf, NoLeg } from "./seen-ids.ts";
import { SequencerState } from "./sequencer-state.ts";

/**
 * Puts events in their one order, and writes them as records into `batch`. Names become small integers here, time is
 * made to run forwards, and duplicates are dropped. Its methods trust their arguments; `EventReader` checks users' input.
 */
export class Sequencer {
  readonly batch: RecordBatch = new RecordBatch();
  readonly state: SequencerState = new SequencerState();
  /** These three go into every event that is written while they are set. */
  flags: number = Flag.Numbered;
  origin = 0;
  stamp = 0;
  /** A new name is refused once there are this many of its kind. A sender for whom it is lower has a quota too. */
  nameLimit: number = MAX_NAMES;
  /** They see each execution that is no duplicate, just before it is written, and may write relays. */
  readonly executionObservers: ((fill: Fill) => void)[] = [];
  /** Only a journal and an explanation read the record that holds an execution's id. */
  writesIds = true;
  /** `Flag.Early` while quotes must wait for the cluster. */
  quoteFlags = 0;
  /** By badge: 1 once it has sent this sequencer a quote. */
  readonly hasQuoted: Uint8Array = new Uint8Array(MAX_NAMES);

  /** Sets the time of the events that follow, and starts a new day where midnight has passed. */
  advance(seconds: number, nanos: number): void {
    const { clock } = this.state;
    clock.moveTo(seconds | 0, nanos | 0);
    if (clock.isLaterDay(clock.seconds)) this.startDay();
  }

  /** The id of a name, which is defined if it is new. */
  name(space: Space, name: string): number {
    const id = this.state.directory.find(space, name);
    return id === Id.None ? this.define(space, name, 0) : id;
  }

  /** The id of a class, of the class that has this root, or `Id.All` for `*`. */
  optionsClass(name: string): number {
    return name === "*" ? Id.All : this.name(Space.Class, this.state.classMeant(foldName(name)));
  }

  /** The id of an upper-case root. Its first use binds it to a class; an `underlying` from a directory binds it anew. */
  root(root: string, underlying?: string): number {
    const id = this.state.directory.find(Space.Root, root);
    return id !== Id.None && underlying === undefined
      ? id
      : this.bindRoot(root, this.state.classOfRoot(root, underlying));
  }

  /** `unboundClass` is the class that a root is leaving, if it has no id yet. */
  bindRoot(root: string, className: string, unboundClass: number = Id.None): number {
    const { directory } = this.state;
    const optionsClass = this.name(Space.Class, className);
    const id = directory.find(Space.Root, root);
    if (id !== Id.None && directory.classOfRoot[id] === optionsClass) return id;
    const bound = this.define(Space.Root, root, optionsClass);
    const left = id === Id.None ? unboundClass : directory.classOfRoot[id];
    if (left !== Id.None) this.carryBlocks(bound, left, optionsClass);
    return bound;
  }

  /** Whether a fill with this badge, id, series and side was seen on the day of `seconds`, or before it if it is a resend. */
  isDuplicate({ badge, id, seriesHigh, seriesLow, flags }: Fill, seconds: number): boolean {
    const { clock, directory, ids } = this.state;
    const isResend = (flags & Flag.Resend) !== 0;
    if (id.length === 0 || (clock.isLaterDay(seconds) && !isResend)) return false;
    return ids.has(badge, id, directory.lastingHigh(seriesHigh), legOf(seriesLow, flags), isResend);
  }

  /** Remembers the id of a fill that cannot be counted. Returns false if it was known. `badge` may be `Id.None`. */
  lostFill(badge: number, id: TextBuffer): boolean {
    // Without a badge, only the sender tells its ids from those of another.
    const sender = badge === Id.None ? loginOf(this.origin) : 0;
    if (!this.state.ids.add(badge, id, sender, NoLeg.Lost, false)) return false;
    appendBytes(this.batch, Kind.Note, id.bytes, 0, id.length);
    this.record(Kind.LostFill, badge, sender);
    return true;
  }

  /** Returns false for a duplicate, which takes an event number and changes nothing else. */
  execution(fill: Fill): boolean {
    const { directory, ids } = this.state;
    const { id, flags } = fill;
    if (flags & Flag.Delayed) this.expectDelays();
    const isNew =
      id.length === 0 ||
      ids.add(
        fill.badge,
        id,
        directory.lastingHigh(fill.seriesHigh),
        legOf(fill.seriesLow, flags),
        (flags & Flag.Resend) !== 0,
      );
    const observers = this.executionObservers;
    for (let index = 0; isNew && index < observers.length; index++) observers[index](fill);
    if (this.writesIds && fill.id.length > 0) appendBytes(this.batch, Kind.Note, fill.id.bytes, 0, fill.id.length);
    const at = this.seriesEvent(isNew ? Kind.Execution : Kind.Duplicate, fill.badge, fill.seriesHigh, fill.seriesLow);
    const words = this.batch.records.words;
    words[at + Word.Head] |= id.length === 0 ? flags : flags | Flag.Legs;
    words[at + ExecutionWord.Quantity] = fill.quantity;
    words[at + ExecutionWord.Available] = fill.available;
    words[at + ExecutionWord.Price] = fill.price;
    words[at + ExecutionWord.OwnSeconds] = fill.ownSeconds;
    words[at + ExecutionWord.OwnNanos] = fill.ownNanos;
    return isNew;
  }

  quote(quote: Quote): void {
    const at = this.seriesEvent(Kind.Quote, quote.badge, quote.seriesHigh, quote.seriesLow);
    const words = this.batch.records.words;
    this.hasQuoted[quote.badge] = 1;
    words[at + Word.Head] |= this.quoteFlags | (quote.reenter ? Flag.Reenter : 0);
    words[at + QuoteWord.BidSize] = quote.bidSize;
    words[at + QuoteWord.AskSize] = quote.askSize;
    words[at + QuoteWord.BidPrice] = quote.bidPrice;
    words[at + QuoteWord.AskPrice] = quote.askPrice;
  }

  /** `reason` is `Request`, which empties the window, or `Disconnect`, `FeedLost` or `Fault`, which keep it. */
  purge(badge: number, optionsClass: number, reason: Reason, hold: boolean): void {
    const at = this.event(Kind.Purge, badge, optionsClass);
    if (hold) this.batch.records.words[at + Word.Head] |= Flag.Hold;
    this.batch.records.words[at + PurgeWord.Reason] = reason;
  }

  reenter(badge: number, optionsClass: number): void {
    this.event(Kind.Reenter, badge, optionsClass);
  }

  /** `undefined` removes the set. Badge `Id.All` holds the set that any badge falls back on. */
  thresholds(badge: number, optionsClass: number, set: Thresholds | undefined): void {
    this.writeSet(Kind.Thresholds, badge, optionsClass, set);
  }

  /** `undefined` removes the set. Class `Id.All` holds the group's own. */
  groupThresholds(group: number, optionsClass: number, set: GroupThresholds | undefined): void {
    this.writeSet(Kind.GroupThresholds, group, optionsClass, set);
  }

  /** `delta` and `vega` are in ten-thousandths. */
  greeks(seriesHigh: number, seriesLow: number, delta: number, vega: number): void {
    const at = this.seriesEvent(Kind.Greeks, 0, seriesHigh, seriesLow);
    const words = this.batch.records.words;
    words[at + GreeksWord.Delta] = delta;
    words[at + GreeksWord.Vega] = vega;
    words[at + GreeksWord.Date] = this.state.clock.date;
  }

  /** Has the rules keep the fills that a delayed one may have to be counted with. Call it before any can be delayed. */
  expectDelays(): void {
    if (!this.state.keepsHistory) this.observeFrom(this.record(Kind.KeepHistory, 0, Id.All));
  }

  decrement(badge: number, optionsClass: number, quantity: number): void {
    const at = this.event(Kind.Decrement, badge, optionsClass);
    this.batch.records.words[at + DecrementWord.Quantity] = quantity;
  }

  multiTrigger(group: number, setting: MultiTrigger | undefined): void {
    const at = this.event(Kind.MultiTrigger, group, 0);
    this.batch.records.words[at + MultiTriggerWord.PeriodMs] = setting?.periodMs ?? 0;
    this.batch.records.words[at + MultiTriggerWord.Triggers] = setting?.triggers ?? 0;
  }

  kill(group: number): void {
    this.event(Kind.Kill, group, 0);
  }

  staffReenter(group: number): void {
    this.event(Kind.StaffReenter, group, Id.All);
  }

  join(badge: number, group: number): void {
    const at = this.record(Kind.Join, badge, Id.All);
    this.batch.records.words[at + JoinWord.Group] = group;
    this.observeFrom(at);
  }

  /** Whatever is written next reaches the notifier only after every shard has shown that it is alive. */
  pulse(shards: number): void {
    for (let shard = 0; shard < shards; shard++) this.record(Kind.Pulse, 0, shard);
  }

  /**
   * Writes a record that reaches the notifier after the results of all before it, and returns its `at`.
   * To send bytes with it, append them first as `Kind.RelayText`.
   */
  relay(code: number): number {
    const at = this.record(Kind.Relay, 0, 0);
    this.batch.records.words[at + RelayWord.Code] = code;
    return at;
  }

  /** Appends a record with the present time, stamp, origin and `flags`, and returns its `at`. */
  event(kind: Kind, owner: number, optionsClass: number): number {
    const at = this.record(kind, owner, optionsClass);
    this.batch.records.words[at + Word.Head] = kind | this.flags;
    return at;
  }

  /** As `event`, for a record that takes no number and gets no answer. */
  record(kind: Kind, owner: number, optionsClass: number): number {
    const at = this.batch.append(kind, owner, optionsClass);
    const words = this.batch.records.words;
    words[at + Word.Seconds] = this.state.clock.seconds;
    words[at + Word.Nanos] = this.state.clock.nanos;
    words[at + Word.Stamp] = this.stamp;
    words[at + Word.Origin] = this.origin;
    return at;
  }

  seriesEvent(kind: Kind, owner: number, high: number, low: number): number {
    const at = this.event(kind, owner, this.state.directory.classOfRoot[rootOf(high)]);
    this.batch.records.words[at + SeriesWord.High] = high;
    this.batch.records.words[at + SeriesWord.Low] = low;
    return at;
  }

  /** Rare records change the state as they would when read back from a journal, so the two cannot differ. */
  observeFrom(start: number): void {
    for (let at = start; at < this.batch.end; at += Size.Words) this.state.observe(this.batch.records, at);
  }

  private writeSet(kind: Kind, owner: number, optionsClass: number, set: Thresholds | undefined): void {
    const start = this.batch.end;
    appendThresholds(this.batch, kind, set, (part) =>
      part === kind ? this.event(kind, owner, optionsClass) : this.record(part, owner, optionsClass),
    );
    this.observeFrom(start);
  }

  private define(space: Space, name: string, classOfRoot: number): number {
    const id = this.state.directory.names(space).length;
    if (id >= this.nameLimit) {
      const kind = Space[space].toLowerCase();
      const limit = this.nameLimit === MAX_NAMES ? "the limit" : "the limit for this login's role";
      throw new NameLimitError(
        `${kind} ${show(name)}: there are already ${this.nameLimit.toLocaleString("en-US")} names of this kind, which is ${limit}`,
        kind,
      );
    }
    const hasQuota = this.nameLimit < MAX_NAMES;
    if (hasQuota && this.state.nameShares.of(loginOf(this.origin), space) >= NAMES_PER_MARKET_MAKER) {
      const kind = Space[space].toLowerCase();
      throw new NameLimitError(
        `${kind} ${show(name)}: this login has added ${NAMES_PER_MARKET_MAKER.toLocaleString("en-US")} names of this kind, which is its quota`,
        kind,
      );
    }
    const start = this.batch.end;
    const at = appendName(this.batch, space, id, name, classOfRoot);
    if (hasQuota) this.batch.records.words[at + Word.Origin] = this.origin;
    this.observeFrom(start);
    return id;
  }

  /** Only the shards know who is blocked, so each badge is asked about. */
  private carryBlocks(root: number, from: number, to: number): void {
    for (const badge of this.state.directory.names(Space.Badge).keys()) {
      for (const [kind, own, other] of [
        [Kind.RootLeaves, from, to],
        [Kind.RootArrives, to, from],
      ]) {
        const at = this.record(kind, badge, own);
        this.batch.records.words[at + RootMoveWord.Root] = root;
        this.batch.records.words[at + RootMoveWord.OtherClass] = other;
      }
    }
  }

  private startDay(): void {
    const { clock, zone } = this.state;
    const day = zone.dayOf(clock.seconds >>> 0);
    const date = packDate(day.year, day.month, day.day);
    const at = this.record(Kind.NewDay, 0, Id.All);
    const words = this.batch.records.words;
    words[at + Word.Head] |= Flag.Legs;
    words[at + NewDayWord.End] = Math.min(day.end, 2 ** 32 - 1);
    words[at + NewDayWord.Date] = date;
    words[at + NewDayWord.PreviousDate] = clock.date || date;
    this.observeFrom(at);
  }
}
