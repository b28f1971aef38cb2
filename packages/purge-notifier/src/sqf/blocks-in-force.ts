import { MAX_BADGES } from "@quoteguard/core/model/limits";
import { type Directory, Space } from "@quoteguard/core/records/directory";
import { Id, Kind, StateWord, Word } from "@quoteguard/core/records/layout";
import type { Records } from "@quoteguard/core/records/records";
import { Reason } from "@quoteguard/core/records/verdict";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";
import { Block, Book } from "@quoteguard/core/rules/thresholds/rows";
import { Shard } from "@quoteguard/core/rules/thresholds/shard";
import type { ThresholdSets } from "@quoteguard/core/rules/thresholds/threshold-sets";
import { PurgeCode, ReentryScope } from "@quoteguard/protocols/sqf/codes";
import type { Entitlement } from "../audience.ts";
import type { ByteWriter } from "../byte-writer.ts";
import { type Occasion, type Packets, purgeCodeOf } from "./packets.ts";

/**
 * The notifier's own view of the blocks and locks, for telling a new login. It is a shard that sees no executions: the
 * records that hold, lift and restore blocks go through the rules' own code, and trips are taken from the notices.
 */
export class BlocksInForce {
  private readonly shard: Shard = new Shard();
  /** By badge: the `Reason` of its group's lock, or 0. */
  private readonly locks: Int32Array = new Int32Array(MAX_BADGES);

  constructor(private readonly directory: Directory) {}

  get thresholds(): ThresholdSets {
    return this.shard.books.thresholds;
  }

  /** Takes a purge or a re-entry. A badge and class that it has met before make no garbage. */
  notify({ type, badge, optionsClass, aboutGroup, reasons }: Notice): void {
    if (aboutGroup) {
      this.locks[badge] = type === NoticeType.Purge ? reasons : 0;
      if (type === NoticeType.Reentry) this.shard.books.wipe(badge);
    } else if (type === NoticeType.Reentry) {
      if (optionsClass !== Id.All) this.set(badge, optionsClass, Block.None);
    } else if (reasons & (Reason.Rolling | Reason.ContractLimit | Reason.Overload)) {
      this.set(badge, optionsClass, reasons === Reason.ContractLimit ? Block.UntilDecrement : Block.UntilReentry);
    }
  }

  observe(kind: Kind, records: Records, at: number): void {
    if (kind === Kind.Purge || kind === Kind.Reenter || kind === Kind.Thresholds || kind === Kind.BookState) {
      this.shard.decide(records, at);
    } else if (kind === Kind.LockState) {
      const badges = this.directory.badgesOf(records.words[at + Word.Owner]);
      for (const badge of badges) this.locks[badge] = records.words[at + StateWord.State];
    }
  }

  /** An NU for each lock and block that the login may see. Under a hold on `*`, an NR for each class since lifted. */
  tell(entitlement: Entitlement, packets: Packets, now: Occasion, out: ByteWriter): void {
    const { books } = this.shard;
    const { everything, badges } = entitlement.scope;
    for (const badge of everything ? this.directory.names(Space.Badge).keys() : badges) {
      if (this.locks[badge] !== 0) {
        packets.purge(now, badge, Id.All, purgeCodeOf(this.locks[badge]), out);
        continue;
      }
      const isHeld = books.held[badge] === 1;
      if (isHeld) packets.purge(now, badge, Id.All, PurgeCode.system, out);
      for (let book = books.first(badge, Id.All); book !== 0; book = books.next(book, badge, Id.All)) {
        const optionsClass = books.rows.words[book + Book.Class];
        const isBlocked = books.rows.words[book + Book.Block] !== Block.None;
        if (isBlocked && !isHeld) packets.purge(now, badge, optionsClass, PurgeCode.system, out);
        else if (!isBlocked && isHeld) packets.reentry(now, badge, optionsClass, ReentryScope.user, out);
      }
    }
  }

  private set(badge: number, optionsClass: number, block: Block): void {
    const { books } = this.shard;
    const book = books.book(badge, optionsClass);
    books.rows.words[book + Book.Block] = block;
  }
}
