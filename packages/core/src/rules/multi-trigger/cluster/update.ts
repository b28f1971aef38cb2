import { type EntryKey, type GroupName, type Source, sourceId } from "./entry.ts";
import type { Fold, Folded, Provenance, SharedGroup, SharedTrigger } from "./fold.ts";

/** How far a daemon has got. `stream` tells one history of the broker's from another, and is empty before the first. */
export interface Bookmark {
  stream: string;
  position: number;
}

/** What a daemon has not yet taken in of a group. */
export interface GroupUpdate extends GroupName, Pick<SharedGroup, "lock" | "kill" | "reentry" | "setting"> {
  triggers: SharedTrigger[];
}

/** The way from the fold into one daemon's journal. */
export interface Update {
  position: number;
  groups: GroupUpdate[];
  /** The daemon's own entries up to this one are in the stream. */
  confirmed?: EntryKey;
  /** The daemon's own staff re-entry has been decided. */
  answer?: GroupName & { isVoid: boolean };
  /** Present at the end of a catch-up. `groups` then has every group that is locked. */
  stream?: string;
}

/** The update for the entry that the fold has just taken. */
export function updateAfter(fold: Fold, { group, isVoid }: Folded, type: string, from: Source, self: Source): Update {
  const { position } = fold;
  const isOwn = sourceId(from) === sourceId(self);
  const changes = changesSince(group, position - 1, sourceId(self));
  return {
    position,
    groups: [{ ...changes, lock: changes.kill || group.lock?.at === position ? group.lock : undefined }],
    confirmed: isOwn ? fold.latestOf(self) : undefined,
    answer: isOwn && type === "staff-reenter" ? { group: group.group, solo: group.solo, isVoid } : undefined,
  };
}

/**
 * The update that brings a daemon from its bookmark to the fold's end in one step. It holds the outcome and not the way
 * there, so a lock that was set and lifted in between is never announced.
 */
export function catchUp(fold: Fold, stream: string, bookmark: Bookmark, self: Source): Update {
  const isSameHistory = bookmark.stream === stream && bookmark.position <= fold.position;
  const since = isSameHistory ? bookmark.position : 0;
  const groups = fold.state.groups
    .filter(({ changed, lock }) => changed.at > since || lock !== undefined)
    .map((group) => ({
      // A re-entry in a history that the daemon had no part in was not meant for any lock that it holds.
      ...changesSince(isSameHistory ? group : { ...group, reentry: undefined }, since, sourceId(self)),
      kill: undefined,
      lock: group.lock,
    }));
  return { position: fold.position, groups, confirmed: fold.latestOf(self), stream };
}

/** A daemon counted its own triggers and kills when they happened. After a re-entry its count starts again. */
function changesSince(shared: SharedGroup, since: number, self: string): GroupUpdate {
  const ifNew = <Item extends Provenance>(item?: Item): Item | undefined =>
    item && item.at > since ? item : undefined;
  const ifOthers = <Item extends Provenance>(item?: Item): Item | undefined =>
    item?.source === self ? undefined : item;
  const reentry = ifNew(shared.reentry);
  const unseen = shared.triggers.slice(shared.triggers.findLastIndex(({ at }) => at <= since) + 1);
  return {
    group: shared.group,
    solo: shared.solo,
    reentry,
    setting: ifOthers(ifNew(shared.setting)),
    kill: ifOthers(ifNew(shared.kill)),
    triggers: reentry ? unseen : unseen.filter(ifOthers),
  };
}
