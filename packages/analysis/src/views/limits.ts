import { changedSets, fileMultiTrigger, fileSet } from "@quoteguard/core/intake/file-limits";
import { type AnyLimits, areSameLimits, loosenings } from "@quoteguard/core/model/loosening";
import { foldName, Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import type { ChangedLimit, LimitsInForce } from "@quoteguard/protocols/admin/limits";
import type { Page } from "@quoteguard/protocols/admin/state";
import { visibleGroups } from "./groups.ts";
import type { MirrorView } from "./mirror-view.ts";
import { paged, type Selection, visibleBadges } from "./selection.ts";

/** The limits in force that differ from the file's: the looser ones first. */
export function viewChangedLimits(view: MirrorView, selection: Selection): Page<ChangedLimit> {
  const changes = [...changedThresholds(view, selection), ...changedMultiTriggers(view, selection)]
    .filter(({ inForce, file }) => !areSameLimits(inForce ?? undefined, file ?? undefined))
    .sort((a, b) => Math.sign(b.looser.length) - Math.sign(a.looser.length));
  return paged(changes, selection, (change) => [change.badge ?? "", change.class ?? "", change.group ?? ""]);
}

function changedThresholds({ replica: { state }, provenance }: MirrorView, selection: Selection): ChangedLimit[] {
  const { directory, settings } = state;
  const isVisible = visibleBadges(directory, selection);
  return directory.names(Space.Badge).flatMap((name, badge) =>
    (isVisible(badge) ? changedSets(state, badge) : []).map(({ optionsClass, inForce }) => ({
      badge: name,
      class: directory.className(optionsClass),
      ...compared(inForce, fileSet(settings, name, directory.className(optionsClass))),
      set: provenance.ofThresholds(badge, optionsClass),
    })),
  );
}

function changedMultiTriggers({ replica, provenance }: MirrorView, selection: Selection): ChangedLimit[] {
  const { merge } = replica.rules;
  return visibleGroups(merge, selection).map((group) => {
    const { periodMs, allowedTriggers: triggers } = merge.groups.state(group);
    return {
      group: merge.directory.groupName(group),
      ...compared(periodMs === 0 ? undefined : { periodMs, triggers }, fileMultiTrigger(replica.state, group)),
      set: provenance.ofMultiTrigger(group),
    };
  });
}

function compared(inForce?: AnyLimits, file?: AnyLimits): Pick<ChangedLimit, "inForce" | "file" | "looser"> {
  const looser = loosenings(file ?? {}, inForce ?? {}).map(({ words }) => words);
  return { inForce: inForce ?? null, file: file ?? null, looser };
}

/** The set that applies to each of these badges in a class, whether or not they have traded there. */
export function viewLimitsInForce(
  { replica: { state } }: MirrorView,
  badges: readonly string[],
  name: string,
): LimitsInForce {
  const { directory, thresholds } = state;
  const className = name === "*" ? name : state.classMeant(foldName(name));
  const optionsClass = name === "*" ? Id.All : directory.find(Space.Class, className);
  return badges.map((badge) => ({
    badge,
    class: className,
    thresholds: thresholds.applying(directory.find(Space.Badge, badge), optionsClass) ?? null,
  }));
}
