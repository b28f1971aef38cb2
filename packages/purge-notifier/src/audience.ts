import { type Directory, Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import type { Scope } from "@quoteguard/core/records/relay";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";

/** Whose notice it is, in the low bits of an audience. The id stands above them. Snapshots store these numbers. */
enum Whose {
  /** Only for those who receive everything. */
  Nobody = 0,
  Badge = 1,
  Group = 2,
  ClearingFirm = 3,
}

const WHOSE_BITS = 2;
const WHOSE_MASK = 3;

/** Whom a notice concerns, as one number. A type that is not listed here concerns no market maker or clearing firm. */
export function audienceOf(notice: Notice): number {
  switch (notice.type) {
    case NoticeType.Purge:
    case NoticeType.Reentry:
    case NoticeType.Reject:
      if (notice.badge !== Id.None) return (notice.badge << WHOSE_BITS) | Whose.Badge;
      return notice.aboutGroup ? (notice.group << WHOSE_BITS) | Whose.Group : Whose.Nobody;
    case NoticeType.Clearing:
      return (notice.clearingFirm << WHOSE_BITS) | Whose.ClearingFirm;
    default:
      return Whose.Nobody;
  }
}

/** The notices that one login may see. */
export class Entitlement {
  private readonly badges: Set<number>;

  constructor(
    readonly scope: Scope,
    private readonly directory: Directory,
  ) {
    this.badges = new Set(scope.badges);
  }

  covers(audience: number): boolean {
    if (this.scope.everything) return true;
    const id = audience >> WHOSE_BITS;
    switch (audience & WHOSE_MASK) {
      case Whose.Badge:
        return this.badges.has(id);
      case Whose.Group:
        return this.hasBadgeIn(id);
      case Whose.ClearingFirm:
        return this.scope.clearingFirm === id;
      default:
        return false;
    }
  }

  coversBadge(badge: number): boolean {
    return this.scope.everything || this.badges.has(badge);
  }

  badgeIds(): Iterable<number> {
    return this.scope.everything ? this.directory.names(Space.Badge).keys() : this.badges;
  }

  private hasBadgeIn(group: number): boolean {
    return this.scope.badges.some((badge) => this.directory.groupOf(badge) === group);
  }
}
