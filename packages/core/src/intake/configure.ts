import type { GroupThresholds } from "../model/events.ts";
import type { GroupSettings, Settings } from "../model/settings.ts";
import { foldName, Space, soloGroup } from "../records/directory.ts";
import { ClearingFirmWord, ConfiguredWord, Id, Kind } from "../records/layout.ts";
import { appendText } from "../records/text.ts";
import { configureOrders } from "./orders/configure-orders.ts";
import { movedRoots, namesIn, requireRoom } from "./reload/names.ts";
import { compareSets, type SetChange } from "./reload/set-changes.ts";
import type { Sequencer } from "./sequencer/sequencer.ts";
import { isSame, pairByName, type Versions } from "./versions.ts";

/**
 * Applies what differs between `next` and the configuration that was last applied, so that whatever events have changed
 * since then stays as it is. The whole change is one event if `sequencer.flags` says that events are numbered. With
 * `keepsSets`, the badges' and groups' sets are left as they are.
 * @throws NameLimitError, and then nothing has changed
 */
export function configure(sequencer: Sequencer, next: Settings, { keepsSets = false } = {}): void {
  const { state } = sequencer;
  const previous = state.settings;
  requireRoom(state, namesIn(next), next.classes);
  const moved = movedRoots(state, next.classes);

  const start = sequencer.batch.end;
  appendText(sequencer.batch, Kind.Note, JSON.stringify(rulesPartOf(next)));
  const at = sequencer.event(Kind.Configured, 0, 0);
  sequencer.batch.records.words[at + ConfiguredWord.KeepsSets] = Number(keepsSets);
  sequencer.observeFrom(start);

  const flags = sequencer.flags;
  sequencer.flags = 0;
  try {
    for (const { root, from, to } of moved) sequencer.bindRoot(root, to, from);
    for (const badge of Object.keys(next.badges ?? {})) sequencer.name(Space.Badge, badge);
    for (const group of Object.keys(next.groups ?? {})) sequencer.name(Space.Group, group);
    const { added, removed } = keepsSets ? compareSets({}, {}) : compareSets(previous, next);
    writeSets(sequencer, added);
    if (!isSame(previous.thresholds, next.thresholds)) sequencer.thresholds(Id.All, Id.All, next.thresholds);
    writeSets(sequencer, removed);
    configureGroups(sequencer, previous, next);
    configureOrders(sequencer, previous, next);
  } finally {
    sequencer.flags = flags;
  }
}

/** What is journalled. Keys are listed, so that no password of a wider configuration can come along. */
export function rulesPartOf(settings: Settings): Settings {
  const { timeZone, dateOrder, classes, thresholds, badges, groups, orderProtection, participants } = settings;
  return { timeZone, dateOrder, classes, thresholds, badges, groups, orderProtection, participants };
}

export function writeSets(sequencer: Sequencer, changes: readonly SetChange[]): void {
  for (const [owner, name, set, table] of changes) {
    const optionsClass = classId(sequencer, name);
    if (table === "groups") {
      const group = sequencer.name(Space.Group, owner);
      sequencer.groupThresholds(group, optionsClass, (set ?? undefined) as GroupThresholds | undefined);
    } else {
      sequencer.thresholds(sequencer.name(Space.Badge, owner), optionsClass, set ?? undefined);
    }
  }
}

/** A configuration names a class as itself and never by a root, so the listing in force is not asked. */
function classId(sequencer: Sequencer, name: string): number {
  return name === "*" ? Id.All : sequencer.name(Space.Class, foldName(name));
}

function configureGroups(sequencer: Sequencer, previous: Settings, next: Settings): void {
  const pairs = pairByName(previous.groups, next.groups);
  const grouped = new Set(pairs.flatMap(({ after }) => after?.badges ?? []).map(foldName));
  for (const name of pairs.flatMap(({ before }) => before?.badges ?? [])) {
    const badge = sequencer.name(Space.Badge, name);
    if (!grouped.has(foldName(name))) sequencer.join(badge, soloGroup(badge));
  }
  for (const pair of pairs) configureGroup(sequencer, pair);
}

function configureGroup(sequencer: Sequencer, { name, before, after }: Versions<GroupSettings>): void {
  const group = sequencer.name(Space.Group, name);
  if (before?.clearingFirm !== after?.clearingFirm) {
    const firm = after?.clearingFirm === undefined ? Id.None : sequencer.name(Space.ClearingFirm, after.clearingFirm);
    const at = sequencer.record(Kind.ClearingFirm, group, 0);
    sequencer.batch.records.words[at + ClearingFirmWord.Firm] = firm;
  }
  if (!isSame(before?.multiTrigger, after?.multiTrigger)) sequencer.multiTrigger(group, after?.multiTrigger);
  if (!isSame(before?.badges, after?.badges)) {
    for (const badge of after?.badges ?? []) sequencer.join(sequencer.name(Space.Badge, badge), group);
  }
}
