import { Word } from "@quoteguard/core/records/layout";
import type { Records } from "@quoteguard/core/records/records";
import type { TextBuffer } from "@quoteguard/core/records/text";
import type { Outcome } from "@quoteguard/core/records/verdict";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import { encodeLoginAccepted } from "@quoteguard/protocols/soupbintcp/login";
import { encodeDebug, SERVER_HEARTBEAT } from "@quoteguard/protocols/soupbintcp/packets";
import { ReentryScope } from "@quoteguard/protocols/sqf/codes";
import { SqfRelay, SqfRelayWord, type SqfTerms, Topic } from "@quoteguard/protocols/sqf/host-relay";
import type { Entitlement } from "../audience.ts";
import type { Outlet } from "../outlet.ts";
import type { Subscriber } from "../subscriber.ts";
import type { SqfHost } from "./host.ts";
import type { LoginSession } from "./login-session.ts";
import { purgeCodeOf } from "./packets.ts";
import { Cursor } from "./stream.ts";

/** Sequenced messages go in pieces this small, so that they delay nobody's purge by more than some microseconds. */
const MESSAGES_PER_STEP = 64;
/** With more than this unsent, they wait in the stream: a burst costs no backlog, and a purge overtakes it. */
const MAX_SEQUENCED_BACKLOG_BYTES = 16_384;
/** The pipeline's heartbeats come ten a second. */
const QUIET_BEATS = 5;

/** A connection of the SQF port, as it is written. Unsequenced messages never wait for a replay. */
export class SqfSubscriber implements Subscriber {
  /** Set from its login until its last words. */
  private session: LoginSession | undefined = undefined;
  private cursor: Cursor = new Cursor();
  private topics: number = Topic.Purges | Topic.Reentries;
  private quietBeats = 0;

  constructor(
    private readonly host: SqfHost,
    private readonly outlet: Outlet,
    private readonly wake: () => void,
  ) {}

  grant(entitlement: Entitlement, terms: unknown): number {
    const { host } = this;
    const asked = (terms as SqfTerms).sequence;
    const session = host.sessionOf(terms as SqfTerms, entitlement);
    // What is lost may have held the directory.
    if (asked > 0 && asked < session.stream.first) host.sendDirectory(session);
    const { first, next } = session.stream;
    const sequence = asked === 0 ? next : Math.min(Math.max(asked, first), next);
    this.session = session;
    this.cursor = session.stream.seek(sequence);
    this.write(encodeLoginAccepted({ session: session.name, sequence }));
    host.tellBlocks(entitlement, this.outlet.out);
    session.connections.push(this);
    if (asked > next) this.write(encodeDebug(`sequence number ${asked} is in the future: the next is ${next}`));
    if (asked > 0 && asked < first) {
      this.write(encodeDebug(`sequence number ${asked} is no longer kept: the oldest is ${first}`));
    }
    this.deliver();
    return next - sequence;
  }

  notify({ type, badge, optionsClass, aboutGroup, reasons }: Notice): void {
    const { packets, occasion } = this.host;
    if (this.session === undefined) return;
    if (type === NoticeType.Purge && this.topics & Topic.Purges) {
      packets.purge(occasion, badge, optionsClass, purgeCodeOf(reasons), this.outlet.out);
    } else if (type === NoticeType.Reentry && this.topics & Topic.Reentries) {
      const scope = aboutGroup ? ReentryScope.killSwitch : ReentryScope.user;
      packets.reentry(occasion, badge, optionsClass, scope, this.outlet.out);
    }
  }

  answer({ words }: Records, at: number, outcome: Outcome, counters: Float64Array): void {
    this.host.answers.add(words[at + Word.Head], outcome, this.host.tally[Tally.Events], counters);
  }

  /** The session sends bytes this way only as its last words, and nothing may follow them. */
  send(text: TextBuffer): void {
    this.outlet.out.append(text.bytes, 0, text.length);
    this.close();
  }

  heartbeat(): void {
    if (++this.quietBeats < QUIET_BEATS || this.session === undefined) return;
    this.write(SERVER_HEARTBEAT);
  }

  relay(code: number, { words }: Records, at: number, text: TextBuffer): void {
    const { host } = this;
    if (code === SqfRelay.Reply) {
      host.answers.complete(text.bytes);
      host.occasion.clearMessageId();
      this.outlet.out.append(text.bytes, 0, text.length);
    } else if (code === SqfRelay.Request) {
      host.occasion.messageIdHigh = words[at + SqfRelayWord.MessageIdHigh];
      host.occasion.messageIdLow = words[at + SqfRelayWord.MessageIdLow];
    } else if (code === SqfRelay.Subscribe && this.session !== undefined) {
      this.topics = words[at + SqfRelayWord.Topics];
      host.subscribe(this.session, this.topics);
    }
  }

  /** The stream has grown. */
  deliver(): void {
    this.wake();
    this.catchUp();
  }

  catchUp(): boolean {
    const { session, cursor, outlet } = this;
    if (session === undefined) return false;
    if (session.stream.hasLost(cursor)) {
      outlet.fail("it fell behind the sequenced messages that are kept, which is limits.history");
      return false;
    }
    for (let left = MESSAGES_PER_STEP; left > 0 && outlet.backlog < MAX_SEQUENCED_BACKLOG_BYTES; left--) {
      if (!session.stream.writeNext(cursor, outlet.out)) return false;
      // A heartbeat tells a client that it has caught up, so none goes into a replay.
      this.quietBeats = 0;
    }
    this.quietBeats = 0;
    return true;
  }

  close(): void {
    const { session } = this;
    if (session !== undefined) session.connections = session.connections.filter((other) => other !== this);
    this.session = undefined;
  }

  private write(packet: Uint8Array): void {
    this.outlet.out.append(packet, 0, packet.length);
    this.quietBeats = 0;
  }
}
