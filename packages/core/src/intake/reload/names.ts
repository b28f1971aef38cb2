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

/** Every name that applying these settings may define, once each. */
export function namesIn(settings: Settings): Name[] {
  const { badges = {}, groups = {}, orderProtection = {}, participants = {} } = settings;
  const listing = new ClassListing(settings.classes);
  const roots = Object.keys(orderProtection.series ?? {}).map((symbol) => parseSeries(symbol).root);
  const classes = [...Object.values(badges), ...Object.values(groups), orderProtection].flatMap((owner) =>
    Object.keys(owner.classes ?? {}),
  );
  const bySpace: [Space, string[]][] = [
    [Space.Badge, [...Object.keys(badges), ...Object.values(groups).flatMap((group) => group.badges)]],
    [Space.Class, [...classes, ...roots.map((root) => listing.classOfRoot(root))]],
    [Space.Root, roots],
    [Space.Group, Object.keys(groups)],
    [Space.ClearingFirm, Object.values(groups).flatMap(({ clearingFirm }) => clearingFirm ?? [])],
    [Space.Participant, Object.keys(participants)],
    [Space.Program, Object.values(participants).flatMap(({ programs = {} }) => Object.keys(programs))],
  ];
  return bySpace.flatMap(([space, names]) => [...new Set(names.map(foldName))].map((name): Name => [space, name]));
}

/** The known roots that these classes put elsewhere, each with the class that it goes to. */
export function movedRoots({ directory, listing }: SequencerState, classes: Settings["classes"]): Map<string, string> {
  const next = new ClassListing(classes);
  const moved = directory.names(Space.Root).filter((root) => next.classOfRoot(root) !== listing.classOfRoot(root));
  return new Map(moved.map((root) => [root, next.classOfRoot(root)]));
}

/** A configuration is applied whole or not at all, so this throws `NameLimitError` before any of it is. */
export function requireRoom(state: SequencerState, names: readonly Name[], classes: Settings["classes"]): void {
  const { directory } = state;
  const moved = movedRoots(state, classes);
  const fresh = new Map<Space, Set<string>>([[Space.Root, new Set(moved.keys())]]);
  for (const [space, name] of [...names, ...[...moved.values()].map((name): Name => [Space.Class, name])]) {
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
