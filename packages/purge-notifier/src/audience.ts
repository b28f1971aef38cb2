import { type Directory, Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import type { Scope } from "@quoteguard/core/records/relay";
import { type Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";

/** Whose notice it is, in the low bits of an audience. The id stands above them. Snapshots store these numbers. */
export enum Whose {
  /** Only for those who receive everything. */
  Nobody = 0,
  Badge = 1,
  Group = 2,
  ClearingFirm = 3,
}

const WHOSE_BITS = 2;
const WHOSE_MASK = 3;

/** Whose a notification is, by what it names. One that names none of these, such as an order's, is nobody's. */
export function whoseIs(namesFirm: boolean, namesBadge: boolean, namesGroup: boolean): Whose {
  if (namesFirm) return Whose.ClearingFirm;
  if (namesBadge) return Whose.Badge;
  return namesGroup ? Whose.Group : Whose.Nobody;
}

/** A login, which knows badges, groups and firms by their ids on the notifier's thread and by their names elsewhere. */
export interface Recipient<Key> {
  readonly receivesEverything: boolean;
  ownsBadge(badge: Key): boolean;
  hasBadgeIn(group: Key): boolean;
  isFirm(clearingFirm: Key): boolean;
}

/** Who receives what, on every port. `key` is the badge, the group or the firm whose notification it is. */
export function isFor<Key>(recipient: Recipient<Key>, whose: Whose, key: Key): boolean {
  if (recipient.receivesEverything) return true;
  if (whose === Whose.Badge) return recipient.ownsBadge(key);
  if (whose === Whose.Group) return recipient.hasBadgeIn(key);
  return whose === Whose.ClearingFirm && recipient.isFirm(key);
}

/** Whom a notice concerns, as one number. */
export function audienceOf({ type, badge, aboutGroup, group, clearingFirm }: Notice): number {
  if (type > NoticeType.Clearing) return Whose.Nobody;
  const whose = whoseIs(type === NoticeType.Clearing, badge !== Id.None, aboutGroup);
  const id = whose === Whose.Badge ? badge : whose === Whose.Group ? group : clearingFirm;
  return whose === Whose.Nobody ? whose : (id << WHOSE_BITS) | whose;
}

/** The notices that one login may see. */
export class Entitlement implements Recipient<number> {
  private readonly badges: Set<number>;

  constructor(
    readonly scope: Scope,
    private readonly directory: Directory,
  ) {
    this.badges = new Set(scope.badges);
  }

  get receivesEverything(): boolean {
    return this.scope.everything;
  }

  covers(audience: number): boolean {
    return isFor(this, audience & WHOSE_MASK, audience >> WHOSE_BITS);
  }

  coversBadge(badge: number): boolean {
    return isFor(this, Whose.Badge, badge);
  }

  badgeIds(): Iterable<number> {
    return this.scope.everything ? this.directory.names(Space.Badge).keys() : this.badges;
  }

  ownsBadge(badge: number): boolean {
    return this.badges.has(badge);
  }

  isFirm(clearingFirm: number): boolean {
    return this.scope.clearingFirm === clearingFirm;
  }

  hasBadgeIn(group: number): boolean {
    return this.scope.badges.some((badge) => this.directory.groupOf(badge) === group);
  }
}
