import { NameLimitError } from "../../model/input-error.ts";
import { MAX_PERIOD_MS } from "../../model/limits.ts";
import { formatInstant, type Instant, NANOS_PER_MS, nanosBetween } from "../../model/time/instant.ts";
import { EntryWord, MemberWord, Revision, SharedLockWord, SharedTimeWord } from "../../records/cluster-layout.ts";
import { Space, soloGroup } from "../../records/directory.ts";
import { Flag, Id, Kind, MultiTriggerWord, Word } from "../../records/layout.ts";
import { appendText } from "../../records/text.ts";
import { Reason } from "../../records/verdict.ts";
import type { EntryKey, GroupName } from "../../rules/multi-trigger/cluster/entry.ts";
import type { Provenance, SharedLock, SharedTrigger } from "../../rules/multi-trigger/cluster/fold.ts";
import type { GroupUpdate, Update } from "../../rules/multi-trigger/cluster/update.ts";
import type { Sequencer } from "../sequencer/sequencer.ts";

/**
 * Begins a run, as a member of a cluster if `newJournalId` is given. A daemon that never was one writes nothing.
 * @param newJournalId is used only if the journal has none yet
 */
export function writeStart(sequencer: Sequencer, newJournalId: string | undefined): void {
  const { cluster } = sequencer.state;
  if (newJournalId === undefined && !cluster.isMember) return;
  const start = sequencer.batch.end;
  appendText(sequencer.batch, Kind.Note, cluster.journal || (newJournalId ?? ""));
  const at = sequencer.record(Kind.ClusterStart, 0, 0);
  sequencer.batch.records.words[at + MemberWord.IsMember] = newJournalId === undefined ? 0 : 1;
  sequencer.batch.records.words[at + MemberWord.Revision] = Revision.Bounded;
  sequencer.observeFrom(start);
}

/**
 * The position goes last, so that an update which a crash cut short is taken again.
 * @returns the groups that were passed over because there is no room for their names. Such a one cannot quote here either.
 */
export function writeUpdate(
  sequencer: Sequencer,
  { position, groups, confirmed, answer, stream }: Update,
): GroupName[] {
  const { batch } = sequencer;
  if (confirmed !== undefined) writeConfirm(sequencer, confirmed);
  const locked: number[] = [];
  const unnamed: GroupName[] = [];
  for (const update of groups.filter(hasNews)) {
    const group = groupIdIfRoom(sequencer, update);
    if (group === undefined) unnamed.push(update);
    else writeGroup(sequencer, group, update);
    if (group !== undefined && update.lock !== undefined) locked.push(group);
  }
  if (answer?.isVoid) writeRefusal(sequencer, answer);

  const start = batch.end;
  if (stream !== undefined) {
    appendText(batch, Kind.Note, stream);
    appendText(batch, Kind.Text, JSON.stringify(locked));
  }
  const at = sequencer.record(stream === undefined ? Kind.ClusterPosition : Kind.ClusterCaughtUp, 0, 0);
  batch.records.doubles[(at + MemberWord.Position) >> 1] = position;
  sequencer.observeFrom(start);
  return unnamed;
}

/** The daemon's own staff re-entry has lifted nothing. */
export function writeRefusal(sequencer: Sequencer, name: GroupName): void {
  sequencer.event(Kind.ClusterRefusal, groupId(sequencer, name), 0);
}

/** A name that this daemon has not met is defined, so that the lock is there when the badge or the group comes. */
export function groupId(sequencer: Sequencer, { group, solo }: GroupName): number {
  return solo ? soloGroup(sequencer.name(Space.Badge, group)) : sequencer.name(Space.Group, group);
}

function groupIdIfRoom(sequencer: Sequencer, name: GroupName): number | undefined {
  try {
    return groupId(sequencer, name);
  } catch (error) {
    if (error instanceof NameLimitError) return undefined;
    throw error;
  }
}

/** An update with nothing in it must not use up a name. */
function hasNews({ reentry, setting, triggers, lock }: GroupUpdate): boolean {
  return (reentry ?? setting ?? lock) !== undefined || triggers.length > 0;
}

function writeConfirm(sequencer: Sequencer, { seconds, nanos, event, part }: EntryKey): void {
  const at = sequencer.record(Kind.ClusterConfirm, 0, 0);
  const { words, doubles } = sequencer.batch.records;
  doubles[(at + EntryWord.Event) >> 1] = event;
  words[at + EntryWord.Part] = part;
  words[at + SharedTimeWord.Seconds] = seconds;
  words[at + SharedTimeWord.Nanos] = nanos;
}

function writeGroup(sequencer: Sequencer, group: number, update: GroupUpdate): void {
  const { reentry, setting, triggers, lock, kill } = update;
  if (reentry !== undefined) {
    if (lock === undefined) shared(sequencer, Kind.StaffReenter, group, noteOf(reentry));
    sequencer.record(Kind.ClusterRecount, group, 0);
  }
  if (setting !== undefined) {
    const at = shared(sequencer, Kind.MultiTrigger, group, noteOf(setting));
    sequencer.batch.records.words[at + MultiTriggerWord.PeriodMs] = setting.periodMs;
    sequencer.batch.records.words[at + MultiTriggerWord.Triggers] = setting.triggers;
  }
  for (const trigger of triggers) writeTrigger(sequencer, group, trigger, reentry !== undefined);
  if (lock !== undefined) writeLock(sequencer, group, lock, kill);
}

/** In this daemon's window nothing is later than its own clock. A trigger counts once, but a recount empties the window. */
function writeTrigger(sequencer: Sequencer, group: number, trigger: SharedTrigger, isRecount: boolean): void {
  const { clock, cluster } = sequencer.state;
  const now: Instant = { seconds: clock.seconds >>> 0, nanos: clock.nanos };
  const age = nanosBetween(trigger, now);
  if (age >= MAX_PERIOD_MS * NANOS_PER_MS) return;
  const { seconds, nanos } = age < 0 ? now : trigger;
  const { badge, class: optionsClass } = trigger;
  const note = { ...noteOf(trigger), badge, class: optionsClass, ownTime: formatInstant(trigger) };
  if (!isRecount && cluster.taken.has(note)) return;
  const start = sequencer.batch.end;
  const at = shared(sequencer, Kind.ClusterTrigger, group, note);
  sequencer.batch.records.words[at + SharedTimeWord.Seconds] = seconds;
  sequencer.batch.records.words[at + SharedTimeWord.Nanos] = nanos;
  sequencer.observeFrom(start);
}

function writeLock(sequencer: Sequencer, group: number, lock: SharedLock, kill: Provenance | undefined): void {
  const counted = kill === undefined ? lock.counted : undefined;
  const multiTrigger = counted && {
    periodMs: counted.setting.periodMs,
    allowed: counted.setting.triggers,
    triggers: counted.triggers.map((trigger) => {
      const { node, event, badge } = trigger;
      return { time: formatInstant(trigger), node, event, badge, class: trigger.class };
    }),
  };
  const at = shared(sequencer, Kind.ClusterLock, group, { ...noteOf(kill ?? lock), multiTrigger });
  const { words } = sequencer.batch.records;
  words[at + SharedLockWord.Reason] = lock.reason === "multi-trigger" ? Reason.MultiTrigger : Reason.KillSwitch;
  words[at + SharedLockWord.Triggers] = lock.triggers;
  words[at + SharedLockWord.IsKill] = kill === undefined ? 0 : 1;
}

function noteOf({ node, event, user }: Provenance): { node: string; nodeEvent: number; sentBy?: string } {
  return { node, nodeEvent: event, sentBy: user };
}

function shared(sequencer: Sequencer, kind: Kind, group: number, note: object): number {
  appendText(sequencer.batch, Kind.Note, JSON.stringify(note));
  const at = sequencer.event(kind, group, kind === Kind.StaffReenter ? Id.All : 0);
  sequencer.batch.records.words[at + Word.Head] |= Flag.Shared;
  return at;
}
