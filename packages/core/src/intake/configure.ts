import type { Thresholds } from "../model/events.ts";
import type { GroupSettings, Settings } from "../model/settings.ts";
import { foldName, Space, soloGroup } from "../records/directory.ts";
import { ClearingFirmWord, Id, Kind } from "../records/layout.ts";
import { appendText } from "../records/text.ts";
import { configureOrders } from "./orders/configure-orders.ts";
import type { Sequencer } from "./sequencer/sequencer.ts";
import { isSame, pairByName, type Versions } from "./versions.ts";

/**
 * Applies what differs between `next` and the configuration that was last applied, so that whatever events have changed
 * since then stays as it is. The whole change is one event if `sequencer.flags` says that events are numbered.
 */
export function configure(sequencer: Sequencer, next: Settings): void {
  const { state } = sequencer;
  const previous = state.settings;
  const roots = [...new Set(state.directory.names(Space.Root))].map((root) => ({ root, was: state.classOfRoot(root) }));

  const start = sequencer.batch.end;
  appendText(sequencer.batch, Kind.Note, JSON.stringify(rulesPartOf(next)));
  sequencer.event(Kind.Configured, 0, 0);
  sequencer.observeFrom(start);

  const flags = sequencer.flags;
  sequencer.flags = 0;
  try {
    for (const { root, was } of roots) {
      if (state.classOfRoot(root) !== was) sequencer.bindRoot(root, state.classOfRoot(root));
    }
    configureThresholds(sequencer, previous, next);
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

function configureThresholds(sequencer: Sequencer, previous: Settings, next: Settings): void {
  const changes: [badge: number, optionsClass: number, set: Thresholds | undefined][] = [];
  const compare = (badge: number, optionsClass: number, before?: Thresholds, after?: Thresholds): void => {
    if (!isSame(before, after)) changes.push([badge, optionsClass, after]);
  };
  compare(Id.All, Id.All, previous.thresholds, next.thresholds);
  for (const { name, before, after } of pairByName(previous.badges, next.badges)) {
    const badge = sequencer.name(Space.Badge, name);
    compare(badge, Id.All, before?.thresholds, after?.thresholds);
    for (const set of pairByName(before?.classes, after?.classes)) {
      compare(badge, sequencer.optionsClass(set.name), set.before, set.after);
    }
  }
  // New sets go narrowest first and removals last, widest first, so that no book passes through a set that is neither
  // its old nor its new one, and loses its window there.
  for (const change of changes.filter(([, , set]) => set !== undefined).reverse()) sequencer.thresholds(...change);
  for (const change of changes.filter(([, , set]) => set === undefined)) sequencer.thresholds(...change);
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
