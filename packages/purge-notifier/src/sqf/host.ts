import { MAX_CLASSES } from "@quoteguard/core/model/limits";
import { type Directory, Space } from "@quoteguard/core/records/directory";
import { Id, Kind, kindOf, Word } from "@quoteguard/core/records/layout";
import { Phase, PhaseWord } from "@quoteguard/core/records/order-layout";
import type { Records } from "@quoteguard/core/records/records";
import { timeOf } from "@quoteguard/core/records/records";
import type { TextBuffer } from "@quoteguard/core/records/text";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import { ReentryScope, SQF_VERSION } from "@quoteguard/protocols/sqf/codes";
import { SqfRelay, type SqfTerms, Topic } from "@quoteguard/protocols/sqf/host-relay";
import { AS } from "@quoteguard/protocols/sqf/messages";
import type { Entitlement } from "../audience.ts";
import { type BlocksInForce, Needs } from "../blocks-in-force.ts";
import type { ByteWriter } from "../byte-writer.ts";
import type { Observer } from "../subscriber.ts";
import { Answers } from "./answers.ts";
import { Listings } from "./listings.ts";
import { LoginSession } from "./login-session.ts";
import { Occasion, Packets, purgeCodeOf, timeFields } from "./packets.ts";
import { Stream } from "./stream.ts";

/** The SQF port on the notifier's thread: what all its connections share. */
export class SqfHost implements Observer {
  readonly packets: Packets;
  readonly answers: Answers = new Answers();
  /** Of the notice in hand. */
  readonly occasion: Occasion = new Occasion();
  private readonly listings: Listings;
  /** By class. */
  private readonly halted: Uint8Array = new Uint8Array(MAX_CLASSES);
  private sessions: LoginSession[] = [];

  /** `capacity` is the number of entries that each login's stream keeps. */
  constructor(
    private readonly directory: Directory,
    private readonly blocks: BlocksInForce,
    readonly tally: Float64Array,
    private readonly capacity: number,
  ) {
    this.packets = new Packets(directory);
    this.listings = new Listings(directory, this.packets);
  }

  notify(notice: Notice): void {
    if (notice.type !== NoticeType.Purge && notice.type !== NoticeType.Reentry) return;
    this.occasion.seconds = notice.seconds;
    this.occasion.nanos = notice.nanos;
    this.occasion.event = notice.event;
  }

  observe(records: Records, at: number): void {
    const record = records.words;
    const kind = kindOf(record[at + Word.Head]);
    if (kind === Kind.Instrument) this.list(record, at);
    else if (kind === Kind.Thresholds) this.announceThresholds(record, at);
    else if (kind === Kind.Phase) this.changePhase(record, at);
  }

  relay(code: number, { words }: Records, at: number, text: TextBuffer): void {
    const badge = words[at + Word.Owner];
    if (code !== SqfRelay.Execution || this.packets.badge(badge) === "") return;
    this.publish(Topic.Executions, badge, text.bytes, text.length);
  }

  /** At a login's first connection its session begins, with the start of messages and the directory so far. */
  sessionOf({ user, session: name }: SqfTerms, entitlement: Entitlement): LoginSession {
    const known = this.sessions.find((session) => session.name === name);
    if (known !== undefined) return known;
    const session = new LoginSession(user, name, entitlement, new Stream(Math.max(this.capacity, 2)));
    this.sessions = [...this.sessions.filter((other) => other.user !== user), session];
    const start = AS.encode({ ...timeFields(this.now()), eventCode: "O", ...SQF_VERSION });
    session.stream.append(start, start.length);
    this.sendDirectory(session);
    return session;
  }

  /** An NU for each lock and block that the login may see. Under a hold on `*`, an NR for each class since lifted. */
  tellBlocks(entitlement: Entitlement, out: ByteWriter): void {
    const { blocks, packets } = this;
    const now = this.now();
    const block = (badge: number, optionsClass: number, needs: Needs): void => {
      const isHeld = optionsClass !== Id.All && blocks.needs(badge, Id.All) !== Needs.Nothing;
      if (needs !== Needs.Nothing && !isHeld)
        packets.purge(now, badge, optionsClass, purgeCodeOf(blocks.lockOf(badge)), out);
      else if (needs === Needs.Nothing && isHeld) packets.reentry(now, badge, optionsClass, ReentryScope.user, out);
    };
    for (const badge of entitlement.badgeIds()) blocks.tell(badge, Id.All, { block });
  }

  sendDirectory(session: LoginSession): void {
    if (session.seesMarket) session.stream.appendRun(this.listings, 0, this.listings.length);
    session.deliver();
  }

  subscribe(session: LoginSession, topics: number): void {
    const isNewToHalts = (topics & ~session.topics & Topic.TradingActions) !== 0;
    session.topics = topics;
    if (isNewToHalts) this.sendTradingActions([session], (optionsClass) => this.halted[optionsClass] === 1, true);
  }

  /** For what no event causes. */
  now(): Occasion {
    const ms = Date.now();
    const time = { seconds: Math.floor(ms / 1000) | 0, nanos: ((ms % 1000) * 1e6) | 0 };
    return Object.assign(new Occasion(), time, { event: this.tally[Tally.Events] });
  }

  private publish(topic: Topic, badge: number, packet: Uint8Array, length: number): void {
    for (let index = 0; index < this.sessions.length; index++) {
      const session = this.sessions[index];
      if ((session.topics & topic) === 0 || !session.entitlement.coversBadge(badge)) continue;
      session.stream.append(packet, length);
      session.deliver();
    }
  }

  private list(record: Int32Array, at: number): void {
    // A snapshot's records have no time.
    if (!this.listings.add(record, at, record[at + Word.Seconds] === 0 ? this.now() : timeOf(record, at))) return;
    for (const session of this.sessions.filter(({ seesMarket }) => seesMarket)) {
      session.stream.appendRun(this.listings, this.listings.length - 1, 1);
      session.deliver();
    }
  }

  /** Tells each badge whose set has changed of the set that now applies. */
  private announceThresholds(record: Int32Array, at: number): void {
    if (!this.sessions.some(({ topics }) => topics & (Topic.Parameters | Topic.RapidFire | Topic.ContractLimits)))
      return;
    const { thresholds } = this.blocks;
    const owner = record[at + Word.Owner];
    const optionsClass = record[at + Word.Class];
    for (const badge of owner === Id.All ? this.directory.names(Space.Badge).keys() : [owner]) {
      const set = thresholds.applying(badge, optionsClass);
      if (set === undefined || (owner === Id.All && set !== thresholds.applying(Id.All, Id.All))) continue;
      for (const [topic, packet] of this.packets.settings(timeOf(record, at), badge, optionsClass, set)) {
        this.publish(topic, badge, packet, packet.length);
      }
    }
  }

  private changePhase(record: Int32Array, at: number): void {
    const { halted } = this;
    const named = record[at + Word.Class];
    const state = record[at + PhaseWord.Phase] === Phase.Halted ? 1 : 0;
    const changes = (id: number): boolean => (named === Id.All || id === named) && halted[id] !== state;
    this.sendTradingActions(this.sessions, changes, state === 1);
    if (named === Id.All) halted.fill(state);
    else halted[named] = state;
  }

  private sendTradingActions(sessions: LoginSession[], isChosen: (id: number) => boolean, isHalted: boolean): void {
    const subscribed = sessions.filter(({ topics, seesMarket }) => seesMarket && topics & Topic.TradingActions);
    if (subscribed.length === 0) return;
    const actions = this.listings.tradingActions(isChosen, isHalted, this.now());
    for (const session of subscribed) {
      session.stream.appendRun(actions, 0, actions.length);
      session.deliver();
    }
  }
}
