import type { Directory } from "@quoteguard/core/records/directory";
import { Kind, kindOf, Word } from "@quoteguard/core/records/layout";
import type { Records } from "@quoteguard/core/records/records";
import type { LinesTerms } from "@quoteguard/core/records/relay";
import type { TextBuffer } from "@quoteguard/core/records/text";
import { Outcome } from "@quoteguard/core/records/verdict";
import type { Notice } from "@quoteguard/core/rules/merge/notice";
import { LOCKED_SETTING } from "@quoteguard/core/rules/merge/to-notification";
import type { Entitlement } from "./audience.ts";
import { BlockLines, listInForce } from "./block-lines.ts";
import type { BlocksInForce } from "./blocks-in-force.ts";
import { utf8 } from "./byte-writer.ts";
import type { History } from "./history.ts";
import type { NoticeLine } from "./notice-line.ts";
import type { NameWriter } from "./order-encoder.ts";
import type { Outlet } from "./outlet.ts";
import { LeftOutRejects } from "./reject-allowance.ts";
import type { Subscriber } from "./subscriber.ts";

const lineOf = (message: object): Uint8Array => utf8(`${JSON.stringify(message)}\n`);

const HEARTBEAT = lineOf({ type: "heartbeat" });
const LOCKED = lineOf({ type: "error", message: LOCKED_SETTING });
/** A replay goes in pieces this small, so that it delays nobody's purge by more than some microseconds. */
const REPLAY_LINES_PER_STEP = 64;
const MAX_DEFERRED_REPLIES = 10_000;

/** A replay that is under way. New notifications join its end, and replies wait for those that came before them. */
interface Replay {
  isWanted(audience: number): boolean;
  seq: number;
  replies: { beforeSeq: number; bytes: Uint8Array }[];
}

/** What all connections of the port share. */
export interface LinesContext {
  directory: Directory;
  history: History;
  blocks: BlocksInForce;
  names: NameWriter;
}

/** A connection of the JSON Lines port. */
export class LinesSubscriber implements Subscriber {
  private replay: Replay | undefined = undefined;
  private reportsProgress = false;
  private blockLines: BlockLines | undefined = undefined;
  private readonly leftOut: LeftOutRejects = new LeftOutRejects();
  private readonly history: History;

  constructor(
    private readonly outlet: Outlet,
    private readonly context: LinesContext,
  ) {
    this.history = context.history;
  }

  grant(entitlement: Entitlement, terms: unknown): number {
    const { first, next } = this.history;
    const { user, role, from = next, progress, blocks } = terms as LinesTerms;
    const isKept = from >= first && from <= next;
    this.reportsProgress = progress;
    this.leftOut.isAllowed = entitlement.scope.everything;
    if (blocks) this.blockLines = new BlockLines(this.context.names, this.outlet.out);
    const inForce = listInForce(this.context.blocks, entitlement, this.context.directory);
    this.write(lineOf({ type: "login-accepted", user, role, next: isKept ? from : next, ...inForce }));
    if (!isKept) {
      const why = from < first ? `is no longer kept: the oldest is ${first}` : `is in the future: the next is ${next}`;
      this.write(lineOf({ type: "error", message: `from ${from} ${why}. Only new notifications follow` }));
    } else if (from < next) {
      this.replay = { isWanted: (audience: number): boolean => entitlement.covers(audience), seq: from, replies: [] };
    }
    return isKept ? next - from : 0;
  }

  notify(_notice: Notice, line: NoticeLine): void {
    if (this.replay === undefined) line.copyTo(this.outlet.out);
  }

  rejectAlone(_notice: Notice, line: NoticeLine): void {
    const isBehind =
      this.outlet.isFarBehind(this.outlet.backlog) || (this.replay?.replies.length ?? 0) * 2 > MAX_DEFERRED_REPLIES;
    if (!this.leftOut.takes(isBehind)) this.reply(line.encoded().bytes, line.encoded().length);
  }

  /** A block is a state and not an event, so it does not wait for a replay. */
  blockChanged(badge: number, optionsClass: number): void {
    if (this.blockLines !== undefined) this.context.blocks.tell(badge, optionsClass, this.blockLines);
  }

  answer(records: Records, at: number, outcome: Outcome): void {
    const isSetting = kindOf(records.words[at + Word.Head]) === Kind.MultiTrigger;
    if (isSetting && outcome === Outcome.StaffReentryRequired) this.reply(LOCKED, LOCKED.length);
  }

  send(text: TextBuffer): void {
    this.reportLeftOut();
    this.reply(text.bytes, text.length);
  }

  heartbeat(): void {
    this.reportLeftOut();
    const next = this.replay?.seq ?? this.history.next;
    this.write(this.reportsProgress ? lineOf({ type: "heartbeat", next }) : HEARTBEAT);
  }

  catchUp(): boolean {
    const { replay, history } = this;
    if (replay === undefined) return false;
    if (replay.seq < history.first) {
      this.outlet.fail("its replay fell behind the notifications that are kept, which is limits.history");
      return false;
    }
    for (let left = REPLAY_LINES_PER_STEP; left > 0; left--) {
      const due = replay.replies.findIndex(({ beforeSeq }) => beforeSeq > replay.seq);
      for (const { bytes } of replay.replies.splice(0, due < 0 ? replay.replies.length : due)) this.write(bytes);
      if (replay.seq === history.next) {
        this.replay = undefined;
        return false;
      }
      const end = replay.replies[0]?.beforeSeq ?? history.next;
      replay.seq = history.copyNext(replay.seq, end, replay.isWanted, this.outlet.out);
    }
    return true;
  }

  private reportLeftOut(): void {
    const message = this.leftOut.report();
    if (message === undefined) return;
    const line = lineOf({ type: "error", message });
    this.reply(line, line.length);
  }

  private reply(bytes: Uint8Array, length: number): void {
    if (this.replay === undefined) this.outlet.out.append(bytes, 0, length);
    else if (this.replay.replies.length === MAX_DEFERRED_REPLIES) this.outlet.fail("it does not read its replay");
    else this.replay.replies.push({ beforeSeq: this.history.next, bytes: bytes.slice(0, length) });
  }

  private write(bytes: Uint8Array): void {
    this.outlet.out.append(bytes, 0, bytes.length);
  }
}
