import {
  type FrameOptions,
  numberedIn,
  readFrames,
  type StoredJournal,
} from "@quoteguard/analysis/history/stored-journal";
import { InputError } from "@quoteguard/core/model/input-error";
import { formatInstant, type Instant } from "@quoteguard/core/model/time/instant";
import { count, figure } from "@quoteguard/core/model/words";
import { timeOf } from "@quoteguard/core/records/records";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import { readCatalog } from "@quoteguard/journal/catalog";
import { fileName, Magic } from "@quoteguard/journal/format";
import { Replica } from "@quoteguard/journal/replica";
import { Printer } from "../output/printer.ts";
import { reportingTo } from "./input.ts";

/** Both ends are included. */
interface Numbers {
  count: number;
  first: number;
  last: number;
}

/** What a sound journal holds. */
export interface Verified {
  segments: number;
  snapshots: number;
  events?: Numbers;
  notifications?: Numbers;
  time?: { first: string; last: string };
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
  let isCounting = false;
  let events: Numbers | undefined;
  let notifications: Numbers | undefined;
  let firstTime: Instant | undefined;
  let lastTime: Instant | undefined;
  const replica = new Replica(({ seq }) => {
    if (isCounting) notifications = extend(notifications, seq);
  });
  const { tally } = replica.rules.merge;
  const warnings: string[] = [];
  const onWarning = (message: string): void => {
    warnings.push(message);
    options.onWarning?.(message);
  };
  const segments = new Set<number>();
  const checked = new Set<number>();
  for (const { batch, segment, inSnapshot, shown } of readFrames(journal, { ...options, onWarning })) {
    if (inSnapshot) checked.add(segment);
    else if (snapshots.includes(segment) && !checked.has(segment)) {
      checkSnapshot(journal, segment, replica.hash());
      checked.add(segment);
    }
    isCounting = shown;
    const before = tally[Tally.Events];
    replica.apply(batch);
    if (!shown) continue;
    segments.add(segment);
    numberedIn(batch).forEach((at, index) => {
      events = extend(events, before + index + 1);
      lastTime = timeOf(batch.records.words, at);
      firstTime ??= lastTime;
    });
  }
  return {
    segments: segments.size,
    snapshots: checked.size,
    events,
    notifications,
    time: firstTime && lastTime && { first: formatInstant(firstTime), last: formatInstant(lastTime) },
    hash: replica.hash(),
    warnings,
  };
}

function extend(numbers: Numbers | undefined, last: number): Numbers {
  return { count: (numbers?.count ?? 0) + 1, first: numbers?.first ?? last, last };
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

function toText({ segments, snapshots, events, notifications, time, hash, warnings }: Verified): string {
  const numbers = (span: Numbers | undefined, name: string): string =>
    span ? `${figure(span.count)} (${name} ${span.first} to ${span.last})` : "none";
  const rows = [
    ["Files", `${count(segments, "segment")}, ${count(snapshots, "snapshot")}`],
    ["Events", numbers(events, "numbers")],
    ["Notifications", numbers(notifications, "seq")],
    ["Time", time ? `${time.first} to ${time.last}` : "none"],
    ["State hash", hash],
  ];
  const verdict = warnings.length > 0 ? "The journal is sound, apart from the warnings." : "The journal is sound.";
  return `${rows.map(([name, value]) => `${name.padEnd(15)}${value}\n`).join("")}${verdict}\n`;
}
