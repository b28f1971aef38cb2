import { ByteNames } from "@quoteguard/core/intake/byte-names";
import { EventReader, typeOf } from "@quoteguard/core/intake/event-reader";
import { anyId, isAbsent, readName } from "@quoteguard/core/intake/fields";
import { isAboutParticipant } from "@quoteguard/core/intake/orders/order-events";
import { decodeFill, decodeQuote } from "@quoteguard/core/intake/quote-events";
import type { Fill, Quote } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import type { RawEvent } from "@quoteguard/core/model/events";
import { badField, InputError, show } from "@quoteguard/core/model/input-error";
import { MAX_PRICE, MAX_QUOTE_SIZE } from "@quoteguard/core/model/limits";
import { NANOS_PER_SECOND } from "@quoteguard/core/model/time/instant";
import { foldName, Space } from "@quoteguard/core/records/directory";
import { Flag, Id, originOf, Size } from "@quoteguard/core/records/layout";
import { attachNote, readNote } from "@quoteguard/core/records/note";
import { NO_CONNECTION } from "@quoteguard/core/records/relay";
import { authorize, ForbiddenError, type Login } from "../ports/roles.ts";
import { Alarms, IntakeCount } from "./alarms.ts";
import { Blindness, type Sight } from "./blindness.ts";
import { Delays } from "./delays.ts";
import { Drift } from "./drift.ts";
import { FillSources } from "./fill-sources.ts";
import { refuseLoosening } from "./loosening-guard.ts";
import { LostFeeds } from "./lost-feeds.ts";
import { type FillError, type LostFill, LostFills } from "./lost-fills.ts";
import { mightBeFill } from "./might-be-fill.ts";
import { faultOfFill, faultOfQuote, isUpTo, SIZES } from "./number-checks.ts";
import { CLASSES_PER_COST, Cost } from "./pace.ts";
import { Source } from "./source.ts";

/** What the intake needs of the `Feed`. */
interface Pipeline extends Sight {
  readonly sequencer: Sequencer;
  readonly reentryBar: string | undefined;
  readonly staffReentryBar: string | undefined;
  journalReentry(start: number): boolean;
}

/**
 * The one way in. A source only decodes: whether an event is allowed, new, delayed or unreadable is decided here, for all
 * of them. Every call stands between `Feed.begin` and `Feed.flush`.
 */
export class LiveIntake {
  /** For a source that decodes in place. */
  readonly names: ByteNames;
  readonly reader: EventReader;
  readonly alarms: Alarms;
  readonly lostFeeds: LostFeeds;
  readonly blindness: Blindness;
  /** `limits.messagesPerSecond`. Set it before the first login. */
  loginRate = Infinity;
  private readonly sequencer: Sequencer;
  private readonly fillSources: FillSources;
  private readonly lostFills: LostFills;
  private readonly drift: Drift;
  private readonly delays: Delays;
  private readonly sources = new Map<string, Source>();

  constructor(
    private readonly pipeline: Pipeline,
    counts: SharedArrayBuffer,
  ) {
    const { sequencer, reporter } = pipeline;
    this.sequencer = sequencer;
    this.names = new ByteNames(sequencer.state.directory);
    this.reader = new EventReader(sequencer, { live: true });
    this.alarms = new Alarms(reporter, counts);
    this.lostFeeds = new LostFeeds(sequencer);
    this.fillSources = new FillSources(sequencer, reporter);
    this.lostFills = new LostFills(sequencer, this.fillSources, this.alarms);
    this.blindness = new Blindness(pipeline, this.sources, this.alarms.counts);
    this.drift = new Drift(sequencer.state.clock, this.alarms, reporter);
    this.delays = new Delays(sequencer, this.blindness, this.drift, this.alarms);
  }

  /** A login has one source, which outlasts its connections and a reload. */
  sourceOf(login: Login): Source {
    const source = this.source(`login ${foldName(login.user)}`, login.user, { user: login.user });
    if (source.login === login) return source;
    source.adopt(login, this.badgeIds(login.badges));
    source.pace.limitTo(login.role === "feed" ? Infinity : this.loginRate);
    return source;
  }

  /** The source of an upstream feed. From now on these badges take their fills from it alone. */
  upstream(feed: string, badges: readonly string[]): Source {
    const source = this.source(`upstream.${feed}`, `upstream.${feed}`, { feed });
    source.badges = new Set(this.badgeIds(badges));
    for (const badge of source.badges) this.fillSources.assign(badge, source);
    return source;
  }

  /**
   * Counts a fill, or drops it as a duplicate, with no garbage. None of its numbers is trusted. Returns an error, which has
   * been logged, if it is forbidden or cannot be counted. In the second case its badge is purged.
   */
  fill(source: Source, fill: Fill): InputError | undefined {
    source.pace.charge(Cost.Plain);
    if (!source.maySendFills || !this.fillSources.isFor(fill.badge, source)) return this.forbidFill(source, fill);
    const fault = this.faultOf(fill);
    if (fault !== undefined) {
      return this.lostFill(source, { cause: fault.message, field: fault.field, badge: fill.badge, id: idOf(fill) });
    }
    // Neither decides whether the fill counts, so an odd one must not cost it.
    if (!isUpTo(MAX_PRICE, fill.price)) fill.price = Id.None;
    if (!isUpTo(NANOS_PER_SECOND - 1, fill.ownNanos)) fill.ownNanos = 0;
    this.delays.judge(source, fill);
    const isNew = this.sequencer.execution(fill);
    if (isNew && fill.flags & Flag.Resend) this.warnIfForgotten(source, fill);
    if (source.isUpstream) this.fillSources.noteUpstreamFill(source, fill);
    return undefined;
  }

  /** For whatever might be a fill and cannot be counted: purges with `fault`, once for each id, and logs it. */
  lostFill(source: Source, lost: LostFill): FillError {
    return this.lostFills.take(source, lost);
  }

  /** Writes a quote with no garbage, or returns an error, which has been logged. None of its numbers is trusted. */
  quote(source: Source, quote: Quote): InputError | undefined {
    const refusal = this.quoteOfBlock(source, quote);
    if (refusal !== undefined || !quote.reenter || this.journalLastRecord()) return refusal;
    return this.refuse(source, this.reentryRefusal(quote.badge) as InputError);
  }

  /** As `quote`, but the caller calls `Feed.journalReentry` itself, once for a whole block. */
  quoteOfBlock(source: Source, quote: Quote): InputError | undefined {
    source.pace.charge(Cost.Plain);
    const refusal = this.quoteRefusal(source, quote);
    if (refusal !== undefined) return this.refuse(source, refusal);
    if (!this.lostFeeds.isEmpty) this.lostFeeds.purgeExposed();
    if (quote.reenter) this.blindness.judgeAgain();
    this.sequencer.quote(quote);
    return undefined;
  }

  /**
   * Takes any event as an object. This is the slow path of every decoder, and gives the same records as the fast one.
   * @throws ForbiddenError or InputError, which has been logged. Nothing has then changed, unless it was a lost fill.
   */
  event(source: Source, event: RawEvent): void {
    const type = this.typeOf(source, event);
    source.pace.chargeSlowEvent();
    let refusal: InputError | undefined;
    try {
      refusal = this.take(source, type, event);
    } catch (error) {
      refusal = this.refuseEvent(source, event, error);
    }
    if (refusal !== undefined) throw refusal;
  }

  /** The event's `type` in its usual spelling. It throws as `event` does. */
  typeOf(source: Source, event: RawEvent): string {
    try {
      return typeOf(event);
    } catch (error) {
      throw this.refuseEvent(source, event, error);
    }
  }

  /** As `refuse`, for a feed's message of which nothing can be made. That is an alarm, since more may be wrong. */
  unreadable(source: Source, error: InputError): InputError {
    source.pace.charge(Cost.Refusal);
    this.alarms.counts[IntakeCount.Refusals]++;
    this.alarms.raise(source, "a feed's message cannot be read", { cause: error.message });
    return error;
  }

  /** Logs and counts a message that changed nothing, and returns the error. */
  refuse(source: Source, error: InputError): InputError {
    source.pace.charge(Cost.Refusal);
    this.alarms.refused(source, error.message);
    return error;
  }

  /** A message that is no fill has told the source's time, as a FIX heartbeat does. Seconds are as in a record. */
  heardTime(source: Source, seconds: number, nanos: number): void {
    if (!source.isBehind && !this.blindness.isRecent) this.drift.heard(source, seconds, nanos, nanos === 0);
  }

  /** Called several times a second. */
  watch(): void {
    this.fillSources.watch();
    this.drift.compareWithSystem(this.pipeline.clock);
    for (const source of this.sources.values()) this.drift.compareWith(source);
    this.lostFeeds.purgeExposed();
  }

  private take(source: Source, type: string, event: RawEvent): InputError | undefined {
    if (source.login !== undefined) authorize(source.login, type, event, this.sequencer.state.directory);
    if (type === "execution") return this.takeFill(source, event);
    if (type === "quote") return this.quote(source, decodeQuote(this.reader, event));
    const reenters = type === "reenter" || type === "staff-reenter" || type === "decrement";
    if (reenters) {
      this.checkReentry(event);
      this.blindness.judgeAgain();
    }
    if (source.login !== undefined) refuseLoosening(source.login, type, event, this.sequencer.state);
    this.reader.read(event);
    const note = readNote(event.note);
    if (note !== undefined) attachNote(this.sequencer.batch, note);
    if (typeof event.class !== "string" || event.class.trim() === "*") this.chargeForEveryClass(source, type, event);
    if (reenters && !this.journalLastRecord()) throw this.reentryRefusal(undefined);
    return undefined;
  }

  /** The shards walk all the classes of a badge for such an event, so a login must not send them at its full rate. */
  private chargeForEveryClass(source: Source, type: string, event: RawEvent): void {
    const { directory } = this.sequencer.state;
    let badges = isAbsent(event.badge) ? 0 : 1;
    if (type === "staff-reenter" && isGroupReentry(event))
      badges = directory.badgesOf(this.reader.group(event.group)).length;
    source.pace.charge(Math.ceil((badges * directory.names(Space.Class).length) / CLASSES_PER_COST));
  }

  private takeFill(source: Source, event: RawEvent): InputError | undefined {
    try {
      return this.fill(source, decodeFill(this.reader, event));
    } catch (error) {
      if (!(error instanceof InputError) || error.field !== "available") throw error;
      const fill = decodeFill(this.reader, { ...event, available: undefined });
      if (this.fillSources.needsQuoteSize(fill)) throw error;
      return this.fill(source, fill);
    }
  }

  private refuseEvent(source: Source, event: RawEvent, error: unknown): InputError {
    if (!(error instanceof InputError)) throw error;
    if (!source.maySendFills || error instanceof ForbiddenError) return this.refuse(source, error);
    if (!mightBeFill(event)) return isAbsent(event.type) ? this.unreadable(source, error) : this.refuse(source, error);
    const badge = typeof event.badge === "string" || typeof event.badge === "number" ? String(event.badge) : undefined;
    return this.lostFill(source, { cause: error.message, field: error.field, badge, id: anyId(event.id) });
  }

  private faultOf(fill: Fill): InputError | undefined {
    const { available } = fill;
    const fault = faultOfFill(this.sequencer.state.directory, fill);
    if (fault !== undefined || available === Id.None || isUpTo(MAX_QUOTE_SIZE, available)) return fault;
    fill.available = Id.None;
    return this.fillSources.needsQuoteSize(fill) ? badField("available", available, SIZES) : undefined;
  }

  /** All feeds share the remembered ids, so a busy one can push out those of a quiet one. */
  private warnIfForgotten(source: Source, fill: Fill): void {
    if (fill.id.length === 0 || !this.sequencer.state.ids.mayHaveForgotten) return;
    const message = "a resent fill may be counted twice, since the day's oldest ids are forgotten";
    this.alarms.log("warn", source, message, { id: idOf(fill) });
  }

  private forbidFill(source: Source, fill: Fill): InputError {
    const upstream = this.fillSources.upstreamOf(fill.badge);
    const badge = `badge ${show(this.sequencer.state.directory.names(Space.Badge)[fill.badge])}`;
    const why = source.maySendFills
      ? `${badge} takes its fills from ${upstream?.name ?? "the ports"}`
      : `login ${show(source.name)} has the role ${source.login?.role}`;
    const id = fill.id.length === 0 ? "" : `; fill ${show(idOf(fill))} is not counted`;
    return this.refuse(
      source,
      new ForbiddenError(`execution forbidden: ${why}${id}`, source.maySendFills ? "badge" : "type"),
    );
  }

  private quoteRefusal(source: Source, quote: Quote): InputError | undefined {
    const { badge } = quote;
    if (!source.maySendQuotes || (source.isConfined && !source.covers(badge))) return this.forbidQuote(source, badge);
    const fault = faultOfQuote(this.sequencer.state.directory, quote);
    return fault ?? (quote.reenter ? this.reentryRefusal(badge) : undefined);
  }

  private forbidQuote(source: Source, badge: number): InputError {
    const { login } = source;
    const { directory } = this.sequencer.state;
    const name = directory.names(Space.Badge)[badge];
    try {
      if (login !== undefined) authorize(login, "quote", { badge: name }, directory);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
    return new ForbiddenError(`quote forbidden: ${source.name} may not act for badge ${show(name)}`, "badge");
  }

  private checkReentry(event: RawEvent): void {
    const { directory } = this.sequencer.state;
    const { staffReentryBar } = this.pipeline;
    let badges: readonly number[] = [];
    if (isGroupReentry(event)) badges = directory.badgesOf(this.reader.group(event.group));
    else if (!isAboutParticipant(event)) badges = [directory.find(Space.Badge, readName("badge", event.badge))];
    const refusal = this.reentryRefusal(badges.find((badge) => this.lostFeeds.of(badge) !== undefined));
    if (refusal !== undefined) throw refusal;
    if (staffReentryBar !== undefined && isGroupReentry(event)) {
      throw new InputError(`staff re-entry refused: ${staffReentryBar}`);
    }
  }

  /** Why this badge may not re-enter now, if it may not. */
  private reentryRefusal(badge: number | undefined): InputError | undefined {
    const { reentryBar } = this.pipeline;
    if (reentryBar !== undefined) return new InputError(`re-entry refused: ${reentryBar}`);
    const lost = badge === undefined || this.lostFeeds.isEmpty ? undefined : this.lostFeeds.of(badge);
    if (lost === undefined) return undefined;
    const name = this.sequencer.state.directory.names(Space.Badge)[badge as number] ?? "this badge";
    return new InputError(`re-entry refused: the fills of ${name} come from ${lost.name}, which is lost`);
  }

  /** A re-entry is one record, after any names that it defines. */
  private journalLastRecord(): boolean {
    return this.pipeline.journalReentry(this.sequencer.batch.end - Size.Words);
  }

  private source(key: string, name: string, logFields: Record<string, string>): Source {
    let source = this.sources.get(key);
    if (source === undefined) {
      source = new Source(name, originOf(this.sequencer.name(Space.Login, name), NO_CONNECTION), logFields);
      source.isBehind = this.blindness.isCatchingUp;
      this.sources.set(key, source);
    }
    return source;
  }

  private badgeIds(names: readonly string[]): number[] {
    return names.map((name) => this.sequencer.name(Space.Badge, name));
  }
}

function idOf({ id }: Fill): string | undefined {
  return id.length === 0 ? undefined : id.toString();
}

export function isGroupReentry(event: RawEvent): boolean {
  return typeOf(event) === "staff-reenter" && !isAboutParticipant(event);
}
