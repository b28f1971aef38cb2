import type { Directory } from "@quoteguard/core/records/directory";
import { connectionOf, RelayWord, SentWord, Word } from "@quoteguard/core/records/layout";
import type { Records } from "@quoteguard/core/records/records";
import { type Grant, NO_CONNECTION, type NotifierMessage, OpenWord, RelayCode } from "@quoteguard/core/records/relay";
import type { TextBuffer } from "@quoteguard/core/records/text";
import { Outcome } from "@quoteguard/core/records/verdict";
import { type Notice, type NoticeSink, NoticeType } from "@quoteguard/core/rules/merge/notice";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import type { Stage } from "@quoteguard/sharedarraybuffer-ring";
import { audienceOf, Entitlement } from "./audience.ts";
import type { BlocksInForce } from "./blocks-in-force.ts";
import { ByteWriter } from "./byte-writer.ts";
import type { History } from "./history.ts";
import { LatencyRecorder } from "./latency.ts";
import { NoticeLine } from "./notice-line.ts";
import { Outlet } from "./outlet.ts";
import { RejectAllowance } from "./reject-allowance.ts";
import type { Observer, OpenSubscriber, Subscriber } from "./subscriber.ts";

export interface SocketNotifierOptions {
  directory: Directory;
  history: History;
  blocks: BlocksInForce;
  /** By `Protocol`. */
  protocols: OpenSubscriber[];
  observers: Observer[];
  maxBacklogBytes: number;
  /** See `Outlet`. */
  sendsDirectly?: boolean;
  latency: SharedArrayBuffer;
  tally: SharedArrayBuffer;
  /** One word, which counts the heartbeats that have passed through every stage. */
  heartbeats: SharedArrayBuffer;
  tellFeed(message: NotifierMessage): void;
}

/** How long a connection that is being closed may take to read what it is still owed. */
const LINGER_MS = 2000;

class Peer {
  entitlement: Entitlement | undefined = undefined;
  /** Whether it is in the list of those with something to send. */
  isBusy = false;
  isReportedBroken = false;
  closeByMs: number | undefined = undefined;

  constructor(
    readonly slot: number,
    readonly outlet: Outlet,
    readonly subscriber: Subscriber,
  ) {}
}

/** The daemon's notifier. It writes every byte that a connection gets, whatever its protocol, and waits for none. */
export class SocketNotifier implements NoticeSink, Stage {
  readonly isCongested = false;
  /** From the first heartbeat on. What comes before it was read back from the journal. */
  isLive = false;
  private readonly line: NoticeLine;
  private readonly rejectAllowance: RejectAllowance = new RejectAllowance();
  private readonly latency: LatencyRecorder;
  private readonly tally: Float64Array;
  private readonly heartbeats: Int32Array;
  private readonly bySlot = new Map<number, Peer>();
  private admitted: Peer[] = [];
  /** The first `busyCount` count. The array is never shortened, since growing it again would make garbage. */
  private readonly busy: Peer[] = [];
  private busyCount = 0;
  private collected: ByteWriter | undefined = undefined;
  private collectedOutcome: Outcome = Outcome.Accepted;

  constructor(private readonly options: SocketNotifierOptions) {
    this.line = new NoticeLine(options.directory);
    this.latency = new LatencyRecorder(options.latency);
    this.tally = new Float64Array(options.tally);
    this.heartbeats = new Int32Array(options.heartbeats);
    options.blocks.onChange = (badge: number, optionsClass: number): void => this.blockChanged(badge, optionsClass);
  }

  get needsPolling(): boolean {
    return this.busyCount > 0;
  }

  notify(notice: Notice): void {
    const { line, admitted } = this;
    const { history, blocks, observers } = this.options;
    const audience = audienceOf(notice);
    line.set(notice);
    if (!this.isLive) history.continueAt(notice.seq);
    if (this.collected !== undefined) line.copyTo(this.collected);
    if (this.rejectAllowance.isExceededBy(notice)) {
      history.skip(1);
      const sender = this.bySlot.get(connectionOf(notice.origin));
      if (sender !== undefined) this.wake(sender).rejectAlone?.(notice, line);
      return;
    }
    blocks.notify(notice);
    for (let index = 0; index < observers.length; index++) observers[index].notify?.(notice);
    for (let index = 0; index < admitted.length; index++) {
      if (admitted[index].entitlement?.covers(audience)) this.wake(admitted[index]).notify(notice, line);
    }
    history.append(line.encoded(), audience, notice.type === NoticeType.Reject);
  }

  answer(records: Records, at: number, outcome: Outcome, counters: Float64Array): void {
    const peer = this.bySlot.get(connectionOf(records.words[at + Word.Origin]));
    if (peer !== undefined) this.wake(peer).answer(records, at, outcome, counters);
    else this.collectedOutcome = outcome;
  }

  late(record: Int32Array, at: number): void {
    const { observers } = this.options;
    for (let index = 0; index < observers.length; index++) observers[index].late?.(record, at);
  }

  observe(records: Records, at: number): void {
    const { blocks, observers } = this.options;
    blocks.observe(records, at);
    for (let index = 0; index < observers.length; index++) observers[index].observe?.(records, at);
  }

  relay(records: Records, at: number, text: TextBuffer): void {
    const code = records.words[at + RelayWord.Code];
    const slot = connectionOf(records.words[at + Word.Origin]);
    if (code === RelayCode.Open) this.open(slot, records.words, at);
    else if (slot === NO_CONNECTION) this.relayForAll(code, records, at, text);
    else this.relayFor(this.bySlot.get(slot) as Peer, code, records, at, text);
  }

  /** What a restart reads back from the journal comes before the first heartbeat, and says nothing about latency. */
  executionsDecided(stamp: number, count: number): void {
    if (this.isLive) this.latency.record(stamp, count);
  }

  step(): number {
    const { busy } = this;
    let work = 0;
    let stillBusy = 0;
    for (let index = 0; index < this.busyCount; index++) {
      const peer = busy[index];
      work += this.serve(peer);
      if (peer.isBusy) busy[stillBusy++] = peer;
    }
    this.busyCount = stillBusy;
    return work;
  }

  private serve(peer: Peer): number {
    const { outlet, subscriber } = peer;
    let work = (subscriber.flush?.() ?? 0) + outlet.flush();
    let isOwed = outlet.backlog + (subscriber.backlog ?? 0) > 0;
    if (!isOwed && outlet.failure === undefined && subscriber.catchUp !== undefined) {
      isOwed = subscriber.catchUp() || outlet.backlog > 0;
      if (isOwed) work++;
    }
    if (outlet.failure !== undefined && !peer.isReportedBroken) {
      peer.isReportedBroken = true;
      this.options.tellFeed({ type: "broken", slot: peer.slot, cause: outlet.failure, isPeerGone: outlet.isPeerGone });
    }
    peer.isBusy = isOwed && outlet.failure === undefined;
    if (peer.closeByMs !== undefined && (!peer.isBusy || performance.now() > peer.closeByMs)) {
      peer.isBusy = false;
      subscriber.release?.();
      this.bySlot.delete(peer.slot);
      this.options.tellFeed({ type: "released", slot: peer.slot });
    }
    return work;
  }

  private blockChanged(badge: number, optionsClass: number): void {
    const { admitted } = this;
    for (let index = 0; index < admitted.length; index++) {
      const peer = admitted[index];
      if (peer.entitlement?.coversBadge(badge)) this.wake(peer).blockChanged?.(badge, optionsClass);
    }
  }

  private wake(peer: Peer): Subscriber {
    if (!peer.isBusy) this.busy[this.busyCount++] = peer;
    peer.isBusy = true;
    return peer.subscriber;
  }

  private open(slot: number, record: Int32Array, at: number): void {
    const { maxBacklogBytes, sendsDirectly } = this.options;
    const outlet = new Outlet(record[at + OpenWord.Descriptor], maxBacklogBytes, sendsDirectly);
    const openSubscriber = this.options.protocols[record[at + OpenWord.Protocol]];
    const peer: Peer = new Peer(
      slot,
      outlet,
      openSubscriber(outlet, () => this.wake(peer)),
    );
    this.bySlot.set(slot, peer);
  }

  private relayFor(peer: Peer, code: number, records: Records, at: number, text: TextBuffer): void {
    const subscriber = this.wake(peer);
    if (code === RelayCode.Send) subscriber.send(text);
    else if (code === RelayCode.Grant) this.admit(peer, JSON.parse(text.toString()));
    else if (code === RelayCode.Close) this.close(peer);
    else subscriber.relay?.(code, records, at, text);
  }

  private admit(peer: Peer, { scope, terms }: Grant): void {
    peer.entitlement = new Entitlement(scope, this.options.directory);
    let entries = peer.subscriber.grant(peer.entitlement, terms);
    for (const badge of peer.entitlement.badgeIds()) entries += this.options.blocks.lengthOf(badge);
    this.admitted.push(peer);
    this.options.tellFeed({ type: "greeted", slot: peer.slot, entries });
  }

  private close(peer: Peer): void {
    peer.subscriber.close?.();
    peer.closeByMs = performance.now() + LINGER_MS;
    this.admitted = this.admitted.filter((other) => other !== peer);
  }

  private relayForAll(code: number, records: Records, at: number, text: TextBuffer): void {
    if (code === RelayCode.Heartbeat) {
      this.heartbeat();
    } else if (code === RelayCode.Remember) {
      this.remember(records, at, text);
    } else if (code === RelayCode.Collect) {
      this.collected = new ByteWriter(1024);
      this.collectedOutcome = Outcome.Accepted;
    } else if (code === RelayCode.Report) {
      const lines = this.collected ? Buffer.from(this.collected.bytes.buffer, 0, this.collected.length).toString() : "";
      this.collected = undefined;
      this.options.tellFeed({ type: "report", lines, outcome: this.collectedOutcome });
    } else {
      const { observers } = this.options;
      for (let index = 0; index < observers.length; index++) observers[index].relay?.(code, records, at, text);
    }
  }

  private remember({ words, doubles }: Records, at: number, text: TextBuffer): void {
    const { history } = this.options;
    const seq = doubles[(at + SentWord.Seq) >> 1];
    if (history.first === history.next) history.continueAt(seq);
    history.skip(seq - history.next);
    if (text.length === 0) history.skip(1);
    else history.append(text, words[at + SentWord.Audience], text.toString().includes('"type":"reject"'));
  }

  private heartbeat(): void {
    if (!this.isLive) this.options.history.continueAt(this.tally[Tally.Notifications] + 1);
    this.isLive = true;
    Atomics.add(this.heartbeats, 0, 1);
    for (let index = 0; index < this.admitted.length; index++) this.wake(this.admitted[index]).heartbeat();
  }
}
