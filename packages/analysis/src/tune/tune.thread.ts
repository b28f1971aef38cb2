import type { RollingThresholds } from "@quoteguard/core/model/events";
import { Piscina } from "piscina";
import { measureEffects, type RunResult } from "./effects.ts";
import { type BookPeaks, measurePeaks } from "./peaks.ts";
import type { Trial } from "./player.ts";
import { type SearchTask, type Shortlist, searchAll } from "./search.ts";
import type { Tape } from "./tape.ts";

const tape: Tape = Piscina.workerData;

export function effects(trial: Trial): RunResult {
  return measureEffects(tape, trial);
}

export function peaks(task: { sets: Map<number, RollingThresholds>; reenterAfterMs: number }): Map<number, BookPeaks> {
  return measurePeaks(tape, task.sets, task.reenterAfterMs);
}

export function search(task: SearchTask): Shortlist[] {
  return searchAll(tape, task);
}
