import { isAbsent, readClass, readMultiTrigger, readName, readThresholdSet } from "@quoteguard/core/intake/fields";
import { changedSets, fileMultiTrigger, fileSet } from "@quoteguard/core/intake/file-limits";
import type { SequencerState } from "@quoteguard/core/intake/sequencer/sequencer-state";
import type { RawEvent } from "@quoteguard/core/model/events";
import { show } from "@quoteguard/core/model/input-error";
import { type Loosening, loosenings } from "@quoteguard/core/model/loosening";
import { foldName, Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import { ForbiddenError, type Login } from "../ports/roles.ts";

/** Throws `ForbiddenError` if a login with `mayLoosen: false` sends limits that are looser than the file's in any way. */
export function refuseLoosening(login: Login, type: string, event: RawEvent, state: SequencerState): void {
  if (login.mayLoosen !== false) return;
  const found = looseningsIn(type, event, state);
  if (found.length === 0) return;
  const ways = found.map(({ words }) => words).join(", ");
  throw new ForbiddenError(
    `${type} forbidden: login ${show(login.user)} has mayLoosen: false, and this is looser than the file: ${ways}`,
    found[0].field,
  );
}

function looseningsIn(type: string, event: RawEvent, state: SequencerState): Loosening[] {
  if (type === "thresholds") {
    const named = readClass(event.class);
    const className = named === "*" ? named : state.classMeant(foldName(named));
    return loosenings(
      fileSet(state.settings, readName("badge", event.badge), className) ?? {},
      readThresholdSet(event),
    );
  }
  if (type === "reset-limits") return uncoveredBy(event, state);
  const group = type === "multi-trigger" ? state.directory.findGroup(readName("group", event.group)) : undefined;
  return group === undefined ? [] : loosenings(fileMultiTrigger(state, group) ?? {}, readMultiTrigger(event));
}

/** A class that the file gives no set falls back on the badge's own, which somebody else may have loosened. */
function uncoveredBy(reset: RawEvent, state: SequencerState): Loosening[] {
  if (isAbsent(reset.class) || isAbsent(reset.badge) || readClass(reset.class) === "*") return [];
  const { directory, settings, thresholds } = state;
  const [name, className] = [readName("badge", reset.badge), state.classMeant(foldName(readClass(reset.class)))];
  const [badge, optionsClass] = [directory.find(Space.Badge, name), directory.find(Space.Class, className)];
  const [dropped] = optionsClass === Id.None ? [] : changedSets(state, badge, optionsClass);
  if (dropped === undefined || dropped.written !== undefined) return [];
  return loosenings(fileSet(settings, name, className) ?? {}, thresholds.applying(badge, Id.All) ?? {});
}
