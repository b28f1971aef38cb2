import type { Settings } from "../../model/settings.ts";
import { Space } from "../../records/directory.ts";
import { Id, Kind } from "../../records/layout.ts";
import { appendText } from "../../records/text.ts";
import { configure, rulesPartOf, writeSets } from "../configure.ts";
import type { Sequencer } from "../sequencer/sequencer.ts";
import { type Name, namesIn, requireRoom } from "./names.ts";
import { compareSets, countSets, type SetChange, withoutSets } from "./set-changes.ts";

/** A step of this many takes a millisecond or two. */
const SETS_PER_STEP = 200;

/**
 * A change of configuration, cut into steps between which fills go on being decided. It is made away from the hot
 * threads. Each step journals its own part of the settings, so a restart after a crash finds what is still to do.
 */
export interface ReloadPlan {
  /** All that must have room. */
  names: Name[];
  /** Each a list of `SetChange`s in JSON, which crosses threads faster than objects do. */
  added: string[];
  settings: Settings;
  /** Whether the badges' and groups' sets are in `added` and `removed`, and not in `settings`. */
  isInSteps: boolean;
  removed: string[];
}

/** `previous` is in force. `otherNames` are those that the caller will define with it. */
export function planReload(previous: Settings, next: Settings, otherNames: Name[] = []): ReloadPlan {
  const names = [...namesIn(next), ...otherNames];
  const settings = rulesPartOf(next);
  if (Math.max(countSets(previous), countSets(next)) <= SETS_PER_STEP) {
    return { names, added: [], settings, isInSteps: false, removed: [] };
  }
  const { added, removed } = compareSets(previous, next);
  return { names, added: inSteps(added), settings: withoutSets(settings), isInSteps: true, removed: inSteps(removed) };
}

/** Yields where other events may come between. If the plan is refused, it throws `InputError` before any rule has changed. */
export function* applyPlan(sequencer: Sequencer, plan: ReloadPlan): Generator<void> {
  requireRoom(sequencer.state, plan.names, plan.settings.classes);
  if (plan.isInSteps) yield* defineNames(sequencer, plan.names);
  for (const changes of plan.added) yield configureSets(sequencer, changes);
  configure(sequencer, plan.settings, { keepsSets: plan.isInSteps });
  for (const changes of plan.removed) yield configureSets(sequencer, changes);
}

/** The events between the steps may use up the room for names, so the plan takes its own before it changes any set. */
function* defineNames(sequencer: Sequencer, names: readonly Name[]): Generator<void> {
  const { directory } = sequencer.state;
  // A root is defined with its class, which only the new settings give.
  const fresh = names.filter(([space, name]) => space !== Space.Root && directory.find(space, name) === Id.None);
  for (const [index, name] of fresh.entries()) {
    sequencer.name(...name);
    if ((index + 1) % SETS_PER_STEP === 0) yield;
  }
}

function configureSets(sequencer: Sequencer, changes: string): void {
  const { flags, batch } = sequencer;
  const start = batch.end;
  appendText(batch, Kind.Note, changes);
  sequencer.record(Kind.SetsConfigured, 0, 0);
  sequencer.observeFrom(start);
  sequencer.flags = 0;
  try {
    writeSets(sequencer, JSON.parse(changes));
  } finally {
    sequencer.flags = flags;
  }
}

function inSteps(changes: SetChange[]): string[] {
  return Array.from({ length: Math.ceil(changes.length / SETS_PER_STEP) }, (_, step) =>
    JSON.stringify(changes.slice(step * SETS_PER_STEP, (step + 1) * SETS_PER_STEP)),
  );
}
