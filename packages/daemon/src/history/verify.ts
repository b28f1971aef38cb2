import { timeOf } from "@quoteguard/core/explain/stored-event";
import { count } from "@quoteguard/core/explain/summary";
import { figure } from "@quoteguard/core/explain/window";
import { InputError } from "@quoteguard/core/input/input-error";
import { readTotals } from "@quoteguard/core/merge/tally";
import { Flag, Size, Word } from "@quoteguard/core/records/layout";
import type { RecordBatch } from "@quoteguard/core/records/records";
import { formatInstant } from "@quoteguard/core/time/instant";
import { readCatalog } from "@quoteguard/journal/catalog";
import { fileName, Magic } from "@quoteguard/journal/format";
import { Replica } from "@quoteguard/journal/replica";
import { Printer } from "../output/printer.ts";
import { reportingTo } from "./input.ts";
import { type FrameOptions, readFrames, type StoredJournal } from "./stored-journal.ts";

/** Both ends are included. */
interface Span<Value> {
  first: Value;
  last: Value;
}

/** What a sound journal holds. */
export interface Verified {
  segments: number;
  snapshots: number;
  events?: Span<number>;
  seq?: Span<number>;
  time?: Span<string>;
  /** Of the state at its end. */
  hash: string;
  warnings: string[];
}

export async function verifyJournal(journal: StoredJournal, format: "text" | "json"): Promise<void> {
  const printer = new Printer("jsonl", undefined);
  try {
    const verified = verify(journal, reportingTo(printer));
    await printer.print(format === "json" ? `${JSON.stringify(verified)}\n` : toText(verified));
  } finally {
    printer.progress.clear();
  }
}

/** Checks every checksum, decides every event again, and compares each snapshot with the state that led up to it. */
function verify(journal: StoredJournal, options: FrameOptions): Verified {
  const { snapshots } = readCatalog(journal.disk);
  const replica = new Replica();
  const warnings: string[] = [];
  const onWarning = (message: string): void => {
    warnings.push(message);
    options.onWarning?.(message);
  };
  const segments = new Set<number>();
  const checked = new Set<number>();
  let before: { events: number; notifications: number } | undefined;
  let firstTime: string | undefined;
  for (const { batch, segment, inSnapshot, shown } of readFrames(journal, { ...options, onWarning })) {
    if (inSnapshot) checked.add(segment);
    else if (snapshots.includes(segment) && !checked.has(segment)) {
      checkSnapshot(journal, segment, replica.hash());
      checked.add(segment);
    }
    if (shown) {
      segments.add(segment);
      before ??= readTotals(replica.rules.merge.tally);
      firstTime ??= timeOfFirstEvent(batch);
    }
    replica.apply(batch);
  }

  const after = readTotals(replica.rules.merge.tally);
  const span = (of: "events" | "notifications"): Span<number> | undefined =>
    before && after[of] > before[of] ? { first: before[of] + 1, last: after[of] } : undefined;
  const { seconds, nanos } = replica.state.clock;
  return {
    segments: segments.size,
    snapshots: checked.size,
    events: span("events"),
    seq: span("notifications"),
    time:
      firstTime === undefined
        ? undefined
        : { first: firstTime, last: formatInstant({ seconds: seconds >>> 0, nanos }) },
    hash: replica.hash(),
    warnings,
  };
}

function checkSnapshot({ disk }: StoredJournal, number: number, expectedHash: string): void {
  const restored = new Replica();
  for (const { batch, segment, inSnapshot } of readFrames({ disk }, { from: number })) {
    // A running daemon may have removed it since it was listed.
    if (segment !== number) return;
    if (!inSnapshot) break;
    restored.apply(batch);
  }
  if (restored.hash() === expectedHash) return;
  const path = disk.path(fileName(Magic.Snapshot, number));
  throw new InputError(`${path} does not hold the state that the segments before it lead to`);
}

function timeOfFirstEvent({ records: { words }, end }: RecordBatch): string | undefined {
  for (let at = 0; at < end; at += Size.Words) {
    if (words[at + Word.Head] & Flag.Numbered) return formatInstant(timeOf(words, at));
  }
  return undefined;
}

function toText({ segments, snapshots, events, seq, time, hash, warnings }: Verified): string {
  const numbers = (span: Span<number> | undefined, name: string): string =>
    span ? `${figure(span.last - span.first + 1)} (${name} ${span.first} to ${span.last})` : "none";
  const rows = [
    ["Files", `${count(segments, "segment")}, ${count(snapshots, "snapshot")}`],
    ["Events", numbers(events, "numbers")],
    ["Notifications", numbers(seq, "seq")],
    ["Time", time ? `${time.first} to ${time.last}` : "none"],
    ["State hash", hash],
  ];
  const verdict = warnings.length > 0 ? "The journal is sound up to its torn last record." : "The journal is sound.";
  return `${rows.map(([name, value]) => `${name.padEnd(15)}${value}\n`).join("")}${verdict}\n`;
}
