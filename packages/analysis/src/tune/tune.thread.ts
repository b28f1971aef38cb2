import { Piscina } from "piscina";
import { measureEffects, type RunResult } from "./effects.ts";
import { type BookPeaks, measurePeaks } from "./peaks.ts";
import type { Trial } from "./player.ts";
import type { Tape } from "./tape.ts";

const tape: Tape = Piscina.workerData;

export function effects(trial: Trial): RunResult {
  return measureEffects(tape, trial);
}

export function peaks(task: { periods: Map<number, number>; reenterAfterMs: number }): Map<number, BookPeaks> {
  return measurePeaks(tape, task.periods, task.reenterAfterMs);
}
