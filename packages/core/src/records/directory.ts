import { Id, JoinWord, Kind, NameWord, Word } from "./layout.ts";
import type { RecordBatch } from "./records.ts";
import { appendText } from "./text.ts";

/** Each kind of name has ids of its own, counted from 0. Stored in records, so the numbers never change. */
export enum Space {
  Badge = 0,
  Class = 1,
  Root = 2,
  Group = 3,
  ClearingFirm = 4,
  Login = 5,
  Participant = 6,
  Program = 7,
}

/** A badge in no group is a group of one, whose id is negative. Given such a group, this returns its badge. */
export function soloGroup(badge: number): number {
  return ~badge;
}

/** Names are compared without regard to letter case. */
export function foldName(name: string): string {
  return name.toUpperCase();
}

class NameTable {
  readonly names: string[] = [];
  readonly ids = new Map<string, number>();
}

/** Names, and who is in which group. It is built from records alone, so each stage that needs one keeps its own. */
export class Directory {
  /** By root id. A root that moves to another class gets a new id. */
  readonly classOfRoot: number[] = [];
  /** By root id: the first id that the root had; and by that first id, the one that it has now. */
  private readonly firstRoots: number[] = [];
  private readonly presentRoots: number[] = [];
  private readonly tables: NameTable[] = [];
  private readonly groupOfBadge: number[] = [];
  private readonly members = new Map<number, number[]>();

  /** By id, as first spelt. */
  names(space: Space): readonly string[] {
    return this.table(space).names;
  }

  /** The id of a name, or `Id.None`. */
  find(space: Space, name: string): number {
    const { ids } = this.table(space);
    return ids.get(name) ?? ids.get(foldName(name)) ?? Id.None;
  }

  className(optionsClass: number): string {
    return optionsClass === Id.All ? "*" : this.names(Space.Class)[optionsClass];
  }

  /** The first word of a series, in a form that outlasts a move of its root to another class. */
  lastingHigh(high: number): number {
    return (this.firstRoots[high >>> 16] << 16) | (high & 0xffff);
  }

  /** The reverse of `lastingHigh`. */
  presentHigh(high: number): number {
    return (this.presentRoots[high >>> 16] << 16) | (high & 0xffff);
  }

  /** The id that a root has now, given any that it has had. */
  presentRoot(root: number): number {
    return this.presentRoots[this.firstRoots[root]];
  }

  groupName(group: number): string {
    return group < 0 ? this.names(Space.Badge)[soloGroup(group)] : this.names(Space.Group)[group];
  }

  groupOf(badge: number): number {
    return this.groupOfBadge[badge];
  }

  /** In the group's order. */
  badgesOf(group: number): readonly number[] {
    return this.members.get(group) ?? [];
  }

  /** Every group that has a badge, in order of id. */
  groups(): number[] {
    return [...new Set(this.groupOfBadge)].sort((a, b) => a - b);
  }

  /** A configured group, or a known badge that is in none. */
  findGroup(name: string): number | undefined {
    const group = this.find(Space.Group, name);
    if (group !== Id.None && this.badgesOf(group).length > 0) return group;
    const badge = this.find(Space.Badge, name);
    return badge !== Id.None && this.groupOf(badge) < 0 ? this.groupOf(badge) : undefined;
  }

  /** Takes in a `Name` record and its text. */
  define(record: Int32Array, at: number, name: string): void {
    const space: Space = record[at + NameWord.Space];
    const id = record[at + Word.Owner];
    const { names, ids } = this.table(space);
    if (id !== names.length) throw new Error(`name ${id} of space ${space} is out of order`);
    names.push(name);
    if (space === Space.Root) {
      this.classOfRoot.push(record[at + Word.Class]);
      this.firstRoots.push(this.firstRoots[ids.get(foldName(name)) ?? id] ?? id);
      this.presentRoots.push(id);
      this.presentRoots[this.firstRoots[id]] = id;
    }
    ids.set(foldName(name), id);
    if (space === Space.Badge) {
      this.groupOfBadge.push(soloGroup(id));
      this.members.set(soloGroup(id), [id]);
    }
  }

  /** The badge leaves its group, and becomes the last of this one. */
  join(badge: number, group: number): void {
    const left = this.groupOf(badge);
    this.members.set(
      left,
      this.badgesOf(left).filter((member) => member !== badge),
    );
    this.members.set(group, [...this.badgesOf(group), badge]);
    this.groupOfBadge[badge] = group;
  }

  snapshot(out: RecordBatch): void {
    this.tables.forEach(({ names }, space) => {
      for (const [id, name] of names.entries()) {
        appendName(out, space, id, name, space === Space.Root ? this.classOfRoot[id] : 0);
      }
    });
    for (const group of this.groups().filter((id) => id >= 0)) {
      for (const badge of this.badgesOf(group)) {
        const at = out.append(Kind.Join, badge, Id.All);
        out.records.words[at + JoinWord.Group] = group;
      }
    }
  }

  private table(space: Space): NameTable {
    while (this.tables.length <= space) this.tables.push(new NameTable());
    return this.tables[space];
  }
}

export function appendName(out: RecordBatch, space: Space, id: number, name: string, classOfRoot: number): number {
  appendText(out, Kind.Text, name);
  const at = out.append(Kind.Name, id, classOfRoot);
  out.records.words[at + NameWord.Space] = space;
  return at;
}
