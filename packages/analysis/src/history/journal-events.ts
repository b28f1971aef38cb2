import { isKnownType } from "@quoteguard/core/intake/event-reader";
import type { Thresholds } from "@quoteguard/core/model/events";
import type { StoredEvent } from "@quoteguard/core/model/explanation";
import type { Settings } from "@quoteguard/core/model/settings";
import type { Instant } from "@quoteguard/core/model/time/instant";
import { Space } from "@quoteguard/core/records/directory";
import { Flag, Id, Kind, kindOf, Size, Word } from "@quoteguard/core/records/layout";
import { timeOf } from "@quoteguard/core/records/records";
import { Outcome } from "@quoteguard/core/records/verdict";
import { Replica } from "@quoteguard/journal/replica";
import { settingsInForce } from "../explain/describe-orders.ts";
import { Rerun } from "../explain/rerun.ts";
import { type FrameOptions, readFrames, type StoredJournal } from "./stored-journal.ts";

export interface JournalEvent {
  /** With an `outcome`, where it was not simply accepted. */
  event: StoredEvent;
  instant: Instant;
  /** For an event that names a group: its badges at the time. */
  badges?: string[];
}

const OUTCOMES: Partial<Record<Outcome, string>> = {
  [Outcome.UnknownQuote]: "unknown-quote",
  [Outcome.Late]: "late",
  [Outcome.Duplicate]: "duplicate",
  [Outcome.Lifted]: "lifted",
  [Outcome.ReentryRequired]: "reentry-required",
  [Outcome.DecrementRequired]: "decrement-required",
  [Outcome.StaffReentryRequired]: "staff-reentry-required",
  [Outcome.NoThresholds]: "no-thresholds",
  [Outcome.NotLocked]: "not-locked",
  [Outcome.Overload]: "overload",
  [Outcome.CatchingUp]: "catching-up",
  [Outcome.Forwarded]: "forwarded",
  [Outcome.Tripped]: "tripped",
};

const BATCH_EVENTS = 512;

/** Every numbered event, and the settings that the daemon began with. Damage throws after the events before it. */
export function* readJournalEvents(journal: StoredJournal, options?: FrameOptions): Generator<JournalEvent[]> {
  const rerun = new Rerun();
  let events: JournalEvent[] = [];
  try {
    for (const { batch, shown } of readFrames(journal, options)) {
      for (let at = 0; at < batch.end; at += Size.Words) {
        const head = batch.records.words[at + Word.Head];
        const outcome = OUTCOMES[rerun.decide(batch.records, at)];
        if (!shown || ((head & Flag.Numbered) === 0 && kindOf(head) !== Kind.Configured)) continue;
        const event = rerun.describe();
        if (outcome !== undefined) event.outcome = outcome;
        const { directory } = rerun;
        const members =
          event.group === undefined ? undefined : directory.badgesOf(batch.records.words[at + Word.Owner]);
        const badges = members?.map((badge) => directory.names(Space.Badge)[badge]);
        events.push({ event, instant: timeOf(batch.records.words, at), badges });
      }
      if (events.length < BATCH_EVENTS) continue;
      yield events;
      events = [];
    }
  } catch (error) {
    yield events;
    throw error;
  }
  yield events;
}

/** Whether a file could hold this event. A file has no resends, so one that came too late to count would count there. */
export function isPlain({ type, resend, outcome }: StoredEvent): boolean {
  return isKnownType(type) && !(resend === true && outcome === "late");
}

/** The configuration with which the journal begins. */
export function firstSettings(journal: StoredJournal): Settings {
  const replica = new Replica();
  for (const { batch, shown } of readFrames(journal)) {
    replica.apply(batch);
    if (shown) break;
  }
  return replica.state.settings;
}

/** What is in force at the journal's end, with the changes that events made, written as a configuration. */
export function lastSettings(journal: StoredJournal): Settings {
  const replica = new Replica();
  for (const { batch } of readFrames(journal, { from: "newest" })) replica.apply(batch);
  const { state, rules } = replica;
  const { directory, settings } = state;

  const sets = state.thresholds.all();
  const badges = directory.names(Space.Badge).map((name, id) => {
    const own = sets.filter(({ badge }) => badge === id);
    const named = own.map(({ optionsClass, thresholds }): [string, Thresholds] => [
      directory.className(optionsClass),
      thresholds,
    ]);
    const classes = named.filter(([optionsClass]) => optionsClass !== "*");
    const listed = Object.entries(settings.badges ?? {}).find(([key]) => directory.find(Space.Badge, key) === id);
    const thresholds = own.find(({ optionsClass }) => optionsClass === Id.All)?.thresholds;
    return [
      name,
      { ...listed?.[1], thresholds, classes: classes.length > 0 ? Object.fromEntries(classes) : undefined },
    ];
  });

  const groups = Object.entries(settings.groups ?? {}).map(([name, group]) => {
    const { periodMs, allowedTriggers: triggers } = rules.merge.groups.state(directory.find(Space.Group, name));
    return [name, { ...group, multiTrigger: periodMs === 0 ? undefined : { periodMs, triggers } }];
  });

  // An exchange's directory may have put a root in a class that the configuration does not tell.
  const classes = new Map(Object.entries(settings.classes ?? {}));
  for (const root of new Set(directory.names(Space.Root))) {
    const name = directory.className(directory.classOfRoot[directory.find(Space.Root, root)]);
    if (name !== state.classOfRoot(root)) classes.set(name, [...(classes.get(name) ?? []), root]);
  }
  const whole = {
    ...settings,
    orderProtection: undefined,
    participants: undefined,
    ...settingsInForce(rules.merge.orders.settings, directory),
    classes: classes.size > 0 ? Object.fromEntries(classes) : undefined,
    badges: Object.fromEntries(badges),
    groups: groups.length > 0 ? Object.fromEntries(groups) : undefined,
  };
  // Keys without a value would be written to a file as null.
  return JSON.parse(JSON.stringify(whole));
}
