import { type Directory, foldName, Space } from "@quoteguard/core/records/directory";
import type { Page } from "@quoteguard/protocols/admin/state";

/** Which part of a list is wanted. */
export interface Selection {
  /** The badges that the reader may see; absent for all. */
  badges?: readonly string[];
  /** Words, each of which must occur in one of an item's names. */
  search?: string;
  offset?: number;
  limit?: number;
}

export function visibleBadges(directory: Directory, { badges }: Selection): (badge: number) => boolean {
  if (badges === undefined) return () => true;
  const ids = new Set(badges.map((name) => directory.find(Space.Badge, name)));
  return (badge) => ids.has(badge);
}

export function paged<Item>(items: Item[], selection: Selection, namesOf: (item: Item) => string[]): Page<Item> {
  const { search = "", offset = 0, limit = items.length } = selection;
  const words = foldName(search).split(/\s+/).filter(Boolean);
  const matches = (item: Item): boolean => {
    const names = foldName(namesOf(item).join(" "));
    return words.every((word) => names.includes(word));
  };
  const found = words.length === 0 ? items : items.filter(matches);
  return { total: found.length, offset, items: found.slice(offset, offset + limit) };
}

export function compareNames(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
