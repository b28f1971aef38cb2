import { type Directory, Space } from "@quoteguard/core/records/directory";
import { Id, Kind, kindOf, NameWord, RootMoveWord, Word } from "@quoteguard/core/records/layout";
import { Records } from "@quoteguard/core/records/records";
import { rootOf, seriesHigh } from "@quoteguard/core/records/series-key";
import type { TextBuffer } from "@quoteguard/core/records/text";
import { Outcome } from "@quoteguard/core/records/verdict";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";
import { LOCKED_SETTING } from "@quoteguard/core/rules/merge/to-notification";
import { replyLine, ShmRelay, ShmRelayWord, type ShmTerms } from "@quoteguard/protocols/shm/host-relay";
import {
  MessageWord,
  OutboundFlag,
  OutboundType,
  OutboundWord,
  PortState,
  SHM_VERSION,
  Slot,
  WAKE,
} from "@quoteguard/protocols/shm/layout";
import { closeMemory } from "@quoteguard/system/memory";
import { sendDescriptor } from "@quoteguard/system/sockets";
import type { Entitlement } from "../audience.ts";
import type { BlocksInForce } from "../blocks-in-force.ts";
import { utf8 } from "../byte-writer.ts";
import type { NoticeLine } from "../notice-line.ts";
import type { Outlet } from "../outlet.ts";
import { LeftOutRejects } from "../reject-allowance.ts";
import type { Observer, Subscriber } from "../subscriber.ts";
import { ClientMemory } from "./client-memory.ts";

const TWO_TO_32 = 2 ** 32;

/** What all connections of the shared-memory port have in common. */
export class ShmHost implements Observer {
  readonly memories = new Set<ClientMemory>();

  constructor(
    readonly directory: Directory,
    readonly blocks: BlocksInForce,
  ) {}

  /** A root that moves shows its new class only once the last badge's block has followed it, or it would seem free. */
  observe({ words }: Records, at: number): void {
    const kind = kindOf(words[at + Word.Head]);
    const owner = words[at + Word.Owner];
    if (kind === Kind.Name && words[at + NameWord.Space] === Space.Root) {
      const isNew = rootOf(this.directory.lastingHigh(seriesHigh(owner, 0))) === owner;
      if (isNew || this.badgeCount === 0) this.bindRoot(owner);
    } else if (kind === Kind.RootArrives && owner === this.badgeCount - 1) {
      this.bindRoot(words[at + RootMoveWord.Root]);
    }
  }

  private get badgeCount(): number {
    return this.directory.names(Space.Badge).length;
  }

  private bindRoot(root: number): void {
    for (const memory of this.memories) memory.bindRoot(root);
  }
}

/** A connection of the shared-memory port, as it is written. Its socket carries only replies and wake-ups. */
export class ShmSubscriber implements Subscriber {
  /** Set from its login until it is released. */
  private memory: ClientMemory | undefined = undefined;
  private readonly message: Records = new Records(new ArrayBuffer(Slot.Bytes));
  private readonly leftOut: LeftOutRejects = new LeftOutRejects();

  constructor(
    private readonly host: ShmHost,
    private readonly outlet: Outlet,
  ) {}

  get backlog(): number {
    return this.memory === undefined ? 0 : this.memory.ring.backlogBytes;
  }

  grant(entitlement: Entitlement, terms: unknown): number {
    const descriptor = (terms as ShmTerms).memory;
    this.leftOut.isAllowed = entitlement.scope.everything;
    try {
      this.memory = new ClientMemory(descriptor, this.host.directory, this.host.blocks);
      this.host.memories.add(this.memory);
      this.memory.beat();
      this.memory.setState(PortState.Open);
      sendDescriptor(this.outlet.descriptor, replyLine("ok", String(SHM_VERSION)), descriptor);
    } catch (error) {
      this.outlet.fail(`its memory could not be handed over (${(error as Error).message})`);
    } finally {
      closeMemory(descriptor);
    }
    return 0;
  }

  notify(notice: Notice, line: NoticeLine): void {
    if (this.memory === undefined) return;
    const { words } = this.message;
    const { ring } = this.memory;
    const type = typeOf(notice);
    const isOther = type === OutboundType.Other;
    if (isOther) ring.putText(line.encoded().bytes, line.encoded().length - 1);
    const blocks = type === OutboundType.Purge && notice.blocks;
    words[MessageWord.Head] =
      type | (blocks ? OutboundFlag.Blocks : 0) | (notice.aboutGroup ? OutboundFlag.ForGroup : 0);
    words[MessageWord.Badge] = isOther ? Id.None : notice.badge;
    words[OutboundWord.Class] = isOther ? Id.All : notice.optionsClass;
    words[OutboundWord.Reasons] =
      type === OutboundType.Purge ? notice.reasons : type === OutboundType.Reject ? notice.refusal : 0;
    words[OutboundWord.Seq] = notice.seq;
    words[OutboundWord.Seq + 1] = notice.seq / TWO_TO_32;
    words[OutboundWord.Event] = notice.event;
    words[OutboundWord.Event + 1] = notice.event / TWO_TO_32;
    words[OutboundWord.Id] = words[OutboundWord.Id + 1] = 0;
    words[OutboundWord.Seconds] = notice.seconds;
    words[OutboundWord.Nanos] = notice.nanos;
    ring.put(this.message);
  }

  rejectAlone(notice: Notice, line: NoticeLine): void {
    if (!this.leftOut.takes(this.outlet.isFarBehind(this.backlog))) this.notify(notice, line);
  }

  blockChanged(badge: number, optionsClass: number): void {
    this.memory?.mayQuote.update(badge, optionsClass);
  }

  answer({ words }: Records, at: number, outcome: Outcome): void {
    const isSetting = kindOf(words[at + Word.Head]) === Kind.MultiTrigger;
    if (isSetting && outcome === Outcome.StaffReentryRequired) this.sendError(LOCKED_SETTING);
  }

  send(text: TextBuffer): void {
    this.outlet.out.append(text.bytes, 0, text.length);
  }

  heartbeat(): void {
    this.reportLeftOut();
    this.memory?.beat();
    if (this.memory?.ring.isDamaged()) this.outlet.fail("its cursor in the shared memory is damaged");
  }

  relay(code: number, { words }: Records, at: number, text: TextBuffer): void {
    if (code === ShmRelay.Row) {
      this.memory?.mayQuote.addRow(words[at + Word.Owner], words[at + ShmRelayWord.Row]);
      return;
    }
    this.reportLeftOut();
    this.memory?.ring.putText(text.bytes, text.length);
    this.sendAnswer(words[at + ShmRelayWord.Type], words[at + ShmRelayWord.Id], words[at + ShmRelayWord.Id + 1]);
  }

  flush(): number {
    if (this.memory === undefined) return 0;
    const { ring } = this.memory;
    const count = ring.flush();
    this.outlet.checkBacklog(ring.backlogBytes);
    if (ring.mustWake()) {
      this.outlet.out.reserve(1);
      this.outlet.out.byte(WAKE);
    }
    return count;
  }

  close(): void {
    this.memory?.setState(PortState.Closing);
  }

  release(): void {
    const { memory } = this;
    if (memory === undefined) return;
    this.memory = undefined;
    this.host.memories.delete(memory);
    memory.setState(PortState.Closed);
    memory.unmap();
  }

  private reportLeftOut(): void {
    const report = this.leftOut.report();
    if (report !== undefined) this.sendError(report);
  }

  private sendError(message: string): void {
    const bytes = utf8(message);
    this.memory?.ring.putText(bytes, bytes.length);
    this.sendAnswer(OutboundType.Error, 0, 0);
  }

  private sendAnswer(type: OutboundType, idLow: number, idHigh: number): void {
    const { words } = this.message;
    words.fill(0);
    words[MessageWord.Head] = type;
    words[MessageWord.Badge] = Id.None;
    words[OutboundWord.Class] = Id.All;
    words[OutboundWord.Id] = idLow;
    words[OutboundWord.Id + 1] = idHigh;
    this.memory?.ring.put(this.message);
  }
}

/** A reject that names a group and no badge has no form of its own here. */
function typeOf({ type, badge }: Notice): OutboundType {
  if (type === NoticeType.Purge) return OutboundType.Purge;
  if (type === NoticeType.Reentry) return OutboundType.Reentry;
  return type === NoticeType.Reject && badge !== Id.None ? OutboundType.Reject : OutboundType.Other;
}
