import type { MultiTrigger, Thresholds } from "../model/events.ts";
import { areSameLimits } from "../model/loosening.ts";
import type { BadgeSettings, GroupSettings, Settings } from "../model/settings.ts";
import { Space } from "../records/directory.ts";
import { Id } from "../records/layout.ts";
import type { SequencerState } from "./sequencer/sequencer-state.ts";
import { entryOf } from "./versions.ts";

/** The set that the file writes at exactly this place. Class `*` is the badge's own set. */
function writtenSet({ badges }: Settings, badge: string, className: string): Thresholds | undefined {
  const own: BadgeSettings | undefined = entryOf(badges, badge);
  return className === "*" ? own?.thresholds : entryOf(own?.classes, className);
}

/** The set that would apply there if no event had changed any. */
export function fileSet(settings: Settings, badge: string, className: string): Thresholds | undefined {
  return writtenSet(settings, badge, className) ?? writtenSet(settings, badge, "*") ?? settings.thresholds;
}

export function fileGroup({ groups }: Settings, name: string): GroupSettings | undefined {
  return entryOf(groups, name);
}

/** A badge in no group has none in the file, even if a group has its name. */
export function fileMultiTrigger({ settings, directory }: SequencerState, group: number): MultiTrigger | undefined {
  return group < 0 ? undefined : fileGroup(settings, directory.groupName(group))?.multiTrigger;
}

/** A set that an event has put in force. */
interface ChangedSet {
  optionsClass: number;
  inForce: Thresholds;
  written: Thresholds | undefined;
}

/** The badge's sets that are not those which the file writes at their places. With `only`, no other is looked at. */
export function changedSets(
  { thresholds, settings, directory }: SequencerState,
  badge: number,
  only?: number,
): ChangedSet[] {
  if (badge === Id.None) return [];
  const name = directory.names(Space.Badge)[badge];
  const sets = thresholds.ofBadge(badge);
  const own = only === undefined ? undefined : sets.get(only);
  const chosen: [number, Thresholds][] = only === undefined ? [...sets] : own === undefined ? [] : [[only, own]];
  return chosen
    .map(([optionsClass, inForce]) => ({
      optionsClass,
      inForce,
      written: writtenSet(settings, name, directory.className(optionsClass)),
    }))
    .filter(({ inForce, written }) => !areSameLimits(inForce, written));
}
