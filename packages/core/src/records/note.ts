import { MAX_NOTE_LENGTH } from "../model/limits.ts";
import { Flag, Kind, kindOf, Size, Word } from "./layout.ts";
import type { RecordBatch } from "./records.ts";
import { appendText } from "./text.ts";

/** The actions that a person may give a reason for. It is stored in `Note` records just ahead of the event. */
const ACTIONS: ReadonlySet<Kind> = new Set([
  Kind.Purge,
  Kind.Reenter,
  Kind.Thresholds,
  Kind.Decrement,
  Kind.StaffReenter,
  Kind.MultiTrigger,
  Kind.Kill,
  Kind.LimitsReset,
  Kind.Phase,
  Kind.OrderReenter,
  Kind.OrderStaffReenter,
  Kind.OrderSettingsChanged,
]);

/** Whether text ahead of a record with this head is a person's note. The cluster puts its own there. */
export function takesNote(head: number): boolean {
  return ACTIONS.has(kindOf(head)) && (head & Flag.Shared) === 0;
}

/** The note as it is kept. A note decides nothing, so an unfit one is mended or dropped, and never costs the action. */
export function readNote(value: unknown): string | undefined {
  if (typeof value !== "string") return undefined;
  return (
    value
      .slice(0, MAX_NOTE_LENGTH)
      .replace(/[\p{Cc}\p{Cs}]/gu, " ")
      .trim() || undefined
  );
}

/** Puts the note ahead of the batch's last record, which has not been stored yet, if that is an action. */
export function attachNote(batch: RecordBatch, note: string): void {
  const start = batch.end - Size.Words;
  if (start < 0 || !takesNote(batch.records.words[start + Word.Head])) return;
  const action = batch.records.words.slice(start, batch.end);
  batch.end = start;
  appendText(batch, Kind.Note, note);
  const at = batch.append(kindOf(action[Word.Head]), 0, 0);
  batch.records.words.set(action, at);
}
