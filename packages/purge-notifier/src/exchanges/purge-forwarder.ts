import { MAX_BADGES } from "@quoteguard/core/model/limits";
import { type Directory, foldName, Space } from "@quoteguard/core/records/directory";
import { Id, Kind, kindOf, loginOf, NameWord, Word } from "@quoteguard/core/records/layout";
import type { Records } from "@quoteguard/core/records/records";
import { Reason } from "@quoteguard/core/records/verdict";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";
import type { Ring, Stage } from "@quoteguard/sharedarraybuffer-ring";
import { BlockStart } from "../block-start.ts";
import { type BlockListener, type BlocksInForce, Needs } from "../blocks-in-force.ts";
import type { Observer } from "../subscriber.ts";
import { NewsWriter, type PurgedIds } from "./news-writer.ts";

/** The names that news may mention. */
const SPACES = [Space.Badge, Space.Class, Space.Login];

export interface ForwarderOptions {
  directory: Directory;
  blocks: BlocksInForce;
  /** Those that some purge port lists. */
  badges: readonly string[];
  isLive(): boolean;
  /** From `createNewsRing`. */
  news: Ring | undefined;
}

/**
 * Tells the purge ports' thread of the purges and re-entries of their badges, with no garbage, and waits for nothing. It is
 * stepped after the notifier, so the engines have theirs first.
 */
export class PurgeForwarder implements Observer, Stage, BlockListener {
  private readonly badges: Set<string>;
  /** By badge: 1 if it is among them. */
  private readonly listed: Uint8Array = new Uint8Array(MAX_BADGES);
  private readonly news: NewsWriter;
  private readonly start: BlockStart = new BlockStart();
  /** It is filled in again and again. */
  private readonly purge: PurgedIds = {
    seq: 0,
    seconds: 0,
    nanos: 0,
    badge: 0,
    optionsClass: 0,
    blocks: false,
    beginsBlock: false,
    again: false,
    reportedBy: Id.None,
  };
  /** While the journal is read back: the latest purge of each sort. */
  private restored: Map<string, PurgedIds> | undefined = new Map();
  /** Of the standing that is being told. */
  private isHeld = false;

  constructor(private readonly options: ForwarderOptions) {
    this.badges = new Set(options.badges.map(foldName));
    this.news = new NewsWriter(options.news);
  }

  get needsPolling(): boolean {
    return this.news.needsPolling;
  }

  observe({ words }: Records, at: number): void {
    if (kindOf(words[at + Word.Head]) !== Kind.Name || this.badges.size === 0) return;
    const [space, id] = [words[at + NameWord.Space], words[at + Word.Owner]];
    const name = this.options.directory.names(space)[id];
    if (SPACES.includes(space)) this.news.name(space, id, name);
    if (space === Space.Badge && this.badges.has(foldName(name))) this.listed[id] = 1;
  }

  notify(notice: Notice): void {
    const { type, badge, optionsClass } = notice;
    if ((type !== NoticeType.Purge && type !== NoticeType.Reentry) || this.listed[badge] !== 1) return;
    this.goLiveIfDue();
    if (type === NoticeType.Purge) this.purged(notice);
    else if (this.restored === undefined) this.tellStanding(badge, optionsClass);
  }

  /** Has the purge that began a block sent once more. */
  again(badge: number, optionsClass: number, start: BlockStart): void {
    if (this.listed[badge] !== 1) return;
    this.goLiveIfDue();
    const purge = this.describe(badge, optionsClass, start);
    purge.blocks = purge.again = true;
    purge.beginsBlock = false;
    purge.reportedBy = Id.None;
    this.news.purged(purge);
  }

  block(_badge: number, optionsClass: number, needs: Needs): void {
    if (optionsClass !== Id.All && (needs !== Needs.Nothing) !== this.isHeld) this.news.except(optionsClass);
  }

  step(): number {
    this.goLiveIfDue();
    return this.news.step();
  }

  private purged(notice: Notice): void {
    const { badge, optionsClass, blocks, reasons } = notice;
    const purge = this.describe(badge, optionsClass, notice);
    purge.blocks = blocks;
    purge.again = false;
    purge.beginsBlock = this.options.blocks.startOf(badge, optionsClass, this.start) && this.start.seq === notice.seq;
    purge.reportedBy = reasons === Reason.Request || reasons === Reason.Disconnect ? loginOf(notice.origin) : Id.None;
    if (this.restored === undefined) this.news.purged(purge);
    else this.restored.set([badge, optionsClass, blocks, purge.beginsBlock, purge.reportedBy].join(), { ...purge });
  }

  private describe(badge: number, optionsClass: number, cause: Notice | BlockStart): PurgedIds {
    const { purge } = this;
    purge.seq = cause.seq;
    purge.seconds = cause.seconds;
    purge.nanos = cause.nanos;
    purge.badge = badge;
    purge.optionsClass = optionsClass;
    return purge;
  }

  private tellStanding(badge: number, optionsClass: number): void {
    const { blocks } = this.options;
    this.isHeld = optionsClass !== Id.All || blocks.needs(badge, Id.All) !== Needs.Nothing;
    blocks.tell(badge, optionsClass, this);
    this.news.standing(badge, this.isHeld);
  }

  private goLiveIfDue(): void {
    if (this.restored === undefined || !this.options.isLive()) return;
    for (const purge of [...this.restored.values()].sort((a, b) => a.seq - b.seq)) this.news.purged(purge);
    this.restored = undefined;
    for (const name of this.badges) {
      const badge = this.options.directory.find(Space.Badge, name);
      if (badge === Id.None) this.news.unknownBadge(name);
      else this.tellStanding(badge, Id.All);
    }
    this.news.live();
  }
}
