import { MAX_BADGES } from "@quoteguard/core/model/limits";
import { type Directory, foldName, Space } from "@quoteguard/core/records/directory";
import { Id, loginOf } from "@quoteguard/core/records/layout";
import type { Purged, PurgeNews } from "@quoteguard/core/records/purge-news";
import { Reason } from "@quoteguard/core/records/verdict";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";
import type { Stage } from "@quoteguard/sharedarraybuffer-ring";
import { BlockStart } from "../block-start.ts";
import { type BlocksInForce, Needs } from "../blocks-in-force.ts";
import type { Observer } from "../subscriber.ts";

enum Listed {
  Unknown = 0,
  Yes = 1,
  No = 2,
}

export interface ForwarderOptions {
  directory: Directory;
  blocks: BlocksInForce;
  /** Those that some purge port lists. */
  badges: readonly string[];
  isLive(): boolean;
  post(news: PurgeNews[]): void;
}

/**
 * Tells the purge ports' thread of the purges and re-entries of their badges, and waits for nothing. It is stepped after
 * the notifier, so the engines have theirs first. Other badges' notices make no garbage here.
 */
export class PurgeForwarder implements Observer, Stage {
  private readonly badges: Set<string>;
  private readonly listed: Uint8Array = new Uint8Array(MAX_BADGES);
  private readonly start: BlockStart = new BlockStart();
  /** While the journal is read back: the latest purge of each sort. */
  private restored: Map<string, Purged> | undefined = new Map();
  private news: PurgeNews[] = [];
  private classesTold = 0;

  constructor(private readonly options: ForwarderOptions) {
    this.badges = new Set(options.badges.map(foldName));
  }

  notify(notice: Notice): void {
    const { type, badge, optionsClass } = notice;
    if ((type !== NoticeType.Purge && type !== NoticeType.Reentry) || !this.isListed(badge)) return;
    this.goLiveIfDue();
    if (type === NoticeType.Purge) this.purged(notice);
    else if (this.restored === undefined) this.tellStanding(badge, optionsClass);
  }

  /** Has the purge that began a block sent once more. */
  again(badge: number, optionsClass: number, { seq, seconds, nanos }: BlockStart): void {
    if (!this.isListed(badge)) return;
    this.goLiveIfDue();
    const about = {
      seq,
      seconds: seconds >>> 0,
      nanos,
      badge: this.badgeName(badge),
      class: this.className(optionsClass),
    };
    this.news.push({ type: "purged", ...about, blocks: true, beginsBlock: false, again: true });
  }

  step(): number {
    this.goLiveIfDue();
    const { news } = this;
    if (news.length === 0) return 0;
    this.news = [];
    this.options.post(news);
    return news.length;
  }

  private purged({ seq, seconds, nanos, badge, optionsClass, blocks, reasons, origin }: Notice): void {
    const isReported = reasons === Reason.Request || reasons === Reason.Disconnect;
    const purged: Purged = {
      type: "purged",
      seq,
      seconds: seconds >>> 0,
      nanos,
      badge: this.badgeName(badge),
      class: this.className(optionsClass),
      blocks,
      beginsBlock: this.options.blocks.startOf(badge, optionsClass, this.start) && this.start.seq === seq,
      reportedBy: isReported ? this.options.directory.names(Space.Login)[loginOf(origin)] : undefined,
    };
    if (this.restored === undefined) this.news.push(purged);
    else this.restored.set([badge, optionsClass, blocks, purged.beginsBlock, purged.reportedBy].join(), purged);
  }

  private tellStanding(badge: number, optionsClass: number): void {
    const { blocks, directory } = this.options;
    const isHeld = optionsClass !== Id.All || blocks.needs(badge, Id.All) !== Needs.Nothing;
    const except: string[] = [];
    const block = (_badge: number, each: number, needs: Needs): void => {
      if (each !== Id.All && (needs !== Needs.Nothing) !== isHeld) except.push(this.className(each));
    };
    blocks.tell(badge, optionsClass, { block });
    const classes = directory.names(Space.Class);
    if (classes.length > this.classesTold) this.news.push({ type: "classes", names: classes.slice(this.classesTold) });
    this.classesTold = classes.length;
    this.news.push({ type: "standing", badge: this.badgeName(badge), isHeld, except });
  }

  private goLiveIfDue(): void {
    if (this.restored === undefined || !this.options.isLive()) return;
    this.news = [...this.restored.values()].sort((a, b) => a.seq - b.seq);
    this.restored = undefined;
    for (const name of this.badges) {
      const badge = this.options.directory.find(Space.Badge, name);
      if (badge === Id.None) this.news.push({ type: "standing", badge: name, isHeld: false, except: [] });
      else this.tellStanding(badge, Id.All);
    }
    this.news.push({ type: "live" });
  }

  private isListed(badge: number): boolean {
    this.listed[badge] ||= this.badges.has(this.badgeName(badge)) ? Listed.Yes : Listed.No;
    return this.listed[badge] === Listed.Yes;
  }

  private badgeName(badge: number): string {
    return foldName(this.options.directory.names(Space.Badge)[badge]);
  }

  private className(optionsClass: number): string {
    return this.options.directory.className(optionsClass);
  }
}
