import type { RawEvent } from "../model/events.ts";
import { badField } from "../model/input-error.ts";
import { Space } from "../records/directory.ts";
import { Id, Kind, ResetScope, ResetWord } from "../records/layout.ts";
import type { EventContext } from "./event-context.ts";
import { isAbsent, readClass, readName } from "./fields.ts";
import { changedSets, fileMultiTrigger } from "./file-limits.ts";
import type { Sequencer } from "./sequencer/sequencer.ts";

/** Goes back to the file: for a group's Multi-Trigger Threshold, for one set of a badge, or for all of its sets. */
export function readReset(reader: EventContext, event: RawEvent): void {
  const { sequencer } = reader;
  const time = reader.time(event);
  if (!isAbsent(event.group)) {
    if (!isAbsent(event.badge)) throw badField("group", event.group, "no badge beside it");
    const group = reader.group(event.group);
    reader.advance(time);
    unnumbered(sequencer, () => sequencer.multiTrigger(group, fileMultiTrigger(sequencer.state, group)));
    writeReset(sequencer, ResetScope.Group, group, 0);
    return;
  }
  const name = readName("badge", event.badge);
  const className = isAbsent(event.class) ? undefined : readClass(event.class);
  reader.advance(time);
  const badge = sequencer.name(Space.Badge, name);
  const only = className === undefined ? undefined : sequencer.optionsClass(className);
  const changes = changedSets(sequencer.state, badge, only);
  // The badge's own set goes first, so that a class which loses its set falls straight to the one that will stay.
  changes.sort((a, b) => a.optionsClass - b.optionsClass);
  unnumbered(sequencer, () => {
    for (const { optionsClass, written } of changes) sequencer.thresholds(badge, optionsClass, written);
  });
  writeReset(sequencer, only === undefined ? ResetScope.Badge : ResetScope.Set, badge, only ?? Id.All);
}

/** As in a reload, the changes are records without numbers, and the whole is one event. */
function unnumbered(sequencer: Sequencer, write: () => void): void {
  const { flags } = sequencer;
  sequencer.flags = 0;
  write();
  sequencer.flags = flags;
}

function writeReset(sequencer: Sequencer, scope: ResetScope, owner: number, optionsClass: number): void {
  const at = sequencer.event(Kind.LimitsReset, owner, optionsClass);
  sequencer.batch.records.words[at + ResetWord.Scope] = scope;
}
