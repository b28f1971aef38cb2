import { NameLimitError } from "../../model/input-error.ts";
import { MAX_NAMES } from "../../model/limits.ts";
import { parseSeries } from "../../model/series.ts";
import type { Settings } from "../../model/settings.ts";
import { figure } from "../../model/words.ts";
import { foldName, Space } from "../../records/directory.ts";
import { Id } from "../../records/layout.ts";
import { ClassListing } from "../sequencer/class-listing.ts";
import type { SequencerState } from "../sequencer/sequencer-state.ts";

export type Name = [space: Space, name: string];

/** Every name that applying these settings may define, once each and spelt as it would be defined. */
export function namesIn(settings: Settings): Name[] {
  const { badges = {}, groups = {}, orderProtection = {}, participants = {} } = settings;
  const listing = new ClassListing(settings.classes);
  const roots = Object.keys(orderProtection.series ?? {}).map((symbol) => parseSeries(symbol).root);
  const classes = [...Object.values(badges), ...Object.values(groups), orderProtection].flatMap((owner) =>
    Object.keys(owner.classes ?? {}),
  );
  const bySpace: [Space, string[]][] = [
    [Space.Badge, [...Object.keys(badges), ...Object.values(groups).flatMap((group) => group.badges)]],
    [Space.Class, [...classes.map(foldName), ...roots.map((root) => listing.classOfRoot(root))]],
    [Space.Root, roots],
    [Space.Group, Object.keys(groups)],
    [Space.ClearingFirm, Object.values(groups).flatMap(({ clearingFirm }) => clearingFirm ?? [])],
    [Space.Participant, Object.keys(participants)],
    [Space.Program, Object.values(participants).flatMap(({ programs = {} }) => Object.keys(programs))],
  ];
  return bySpace.flatMap(([space, names]) => firstSpellings(names).map((name): Name => [space, name]));
}

function firstSpellings(names: readonly string[]): string[] {
  const spellings = new Map<string, string>();
  for (const name of names) if (!spellings.has(foldName(name))) spellings.set(foldName(name), name);
  return [...spellings.values()];
}

interface RootMove {
  root: string;
  /** The id of the class that it leaves, and the name of the one that it goes to. */
  from: number;
  to: string;
}

/** The roots that these classes put elsewhere. A root that has never traded is among them if its class may be on hold. */
export function movedRoots(state: SequencerState, classes: Settings["classes"] = {}): RootMove[] {
  const { directory, listing, settings } = state;
  const next = new ClassListing(classes);
  const listed = [...Object.values(settings.classes ?? {}), ...Object.values(classes)].flat().map(foldName);
  return [...new Set([...directory.names(Space.Root), ...listed])].flatMap((root) => {
    const [was, to] = [listing.classOfRoot(root), next.classOfRoot(root)];
    if (was === to) return [];
    const id = directory.find(Space.Root, root);
    const from = id === Id.None ? directory.find(Space.Class, was) : directory.classOfRoot[id];
    return from === Id.None ? [] : [{ root, from, to }];
  });
}

/** A configuration is applied whole or not at all, so this throws `NameLimitError` before any of it is. */
export function requireRoom(state: SequencerState, names: readonly Name[], classes: Settings["classes"]): void {
  const { directory } = state;
  const moved = movedRoots(state, classes);
  const fresh = new Map<Space, Set<string>>([[Space.Root, new Set(moved.map(({ root }) => root))]]);
  for (const [space, name] of [...names, ...moved.map(({ to }): Name => [Space.Class, to])]) {
    if (directory.find(space, name) === Id.None) fresh.set(space, (fresh.get(space) ?? new Set()).add(foldName(name)));
  }
  for (const [space, { size }] of fresh) {
    const used = directory.names(space).length;
    if (used + size <= MAX_NAMES) continue;
    const kind = Space[space].toLowerCase();
    throw new NameLimitError(
      `the configuration adds ${figure(size)} to the ${figure(used)} names of the kind ${kind}, and the limit is ${figure(MAX_NAMES)}`,
      kind,
    );
  }
}
