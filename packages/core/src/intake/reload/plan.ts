import type { Settings } from "../../model/settings.ts";
import { Kind } from "../../records/layout.ts";
import { appendText } from "../../records/text.ts";
import { configure, rulesPartOf, writeSets } from "../configure.ts";
import type { Sequencer } from "../sequencer/sequencer.ts";
import { type Name, namesIn, requireRoom } from "./names.ts";
import { compareSets, type SetChange, withoutSets } from "./set-changes.ts";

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
  /** Whether the badges' sets are in `added` and `removed`, and not in `settings`. */
  isInSteps: boolean;
  removed: string[];
}

/** `previous` is in force. `otherNames` are those that the caller will define with it. */
export function planReload(previous: Settings, next: Settings, otherNames: Name[] = []): ReloadPlan {
  const names = [...namesIn(next), ...otherNames];
  const settings = rulesPartOf(next);
  if (countSets(previous) + countSets(next) <= SETS_PER_STEP) {
    return { names, added: [], settings, isInSteps: false, removed: [] };
  }
  const { added, removed } = compareSets(previous.badges, next.badges);
  const rest = { ...settings, badges: withoutSets(next.badges) };
  return { names, added: inSteps(added), settings: rest, isInSteps: true, removed: inSteps(removed) };
}

/** Yields where other events may come between. Its first step throws `InputError` if the plan is refused. */
export function* applyPlan(sequencer: Sequencer, plan: ReloadPlan): Generator<void> {
  requireRoom(sequencer.state, plan.names, plan.settings.classes);
  for (const changes of plan.added) yield configureSets(sequencer, changes);
  configure(sequencer, plan.settings, { keepsSets: plan.isInSteps });
  for (const changes of plan.removed) yield configureSets(sequencer, changes);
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

function countSets({ badges = {} }: Settings): number {
  return Object.values(badges).reduce((sum, { classes = {} }) => sum + 1 + Object.keys(classes).length, 0);
}

function inSteps(changes: SetChange[]): string[] {
  return Array.from({ length: Math.ceil(changes.length / SETS_PER_STEP) }, (_, step) =>
    JSON.stringify(changes.slice(step * SETS_PER_STEP, (step + 1) * SETS_PER_STEP)),
  );
}
