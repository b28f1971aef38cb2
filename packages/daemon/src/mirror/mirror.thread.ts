import { parentPort, workerData } from "node:worker_threads";
import { QUERIES } from "@quoteguard/analysis/mirror-queries";
import type { MirrorView } from "@quoteguard/analysis/views/mirror-view";
import { InputError } from "@quoteguard/core/model/input-error";
import { nanosBetween } from "@quoteguard/core/model/time/instant";
import type { RecordBatch } from "@quoteguard/core/records/records";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import { readCatalog } from "@quoteguard/journal/catalog";
import { journalFolder } from "@quoteguard/journal/folder";
import { Follower } from "@quoteguard/journal/follower";
import { fileName, Magic } from "@quoteguard/journal/format";
import { OlderFiles } from "@quoteguard/journal/older-files";
import type { Position } from "@quoteguard/journal/reader";
import { Replica } from "@quoteguard/journal/replica";
import { HistoryReader } from "@quoteguard/purge-notifier/history";
import { Beat, Gauges } from "../journal/gauges.ts";
import { appendSent } from "../journal/sent.ts";
import { yieldToHotThreads } from "../priority.ts";
import { watchMainThread } from "../watchdog/main-watch.ts";
import type { MirrorData, MirrorMessage, Question } from "./messages.ts";

const POLL_MS = 50;
const OLDER_BYTES_PER_POLL = 2 ** 20;
const MAX_NOTIFIER_WAITS = 1000;

const data: MirrorData = workerData;
const gauges = new Gauges(data.gauges);
const disk = journalFolder(data.dataDir);
const replica = new Replica();
const history = new HistoryReader(data.history);
const followed = { apply: (batch: RecordBatch): void => replica.apply(batch), snapshot };
const follower = new Follower(disk, followed, {
  retainBytes: data.retainBytes,
  onSnapshot: (segment: number, error?: Error): void => post({ type: "snapshot", segment, failure: error?.message }),
});

yieldToHotThreads();
setInterval(catchUp, POLL_MS);
watchOlderFiles(new OlderFiles(disk, follower.position.segment));
watchMainThread(data);
parentPort?.on("message", answer);
catchUp();

function post(message: MirrorMessage): void {
  parentPort?.postMessage(message);
}

/** Reads as far as the journal goes now and no further, so that it returns under any load. */
function catchUp(): void {
  const segment = readCatalog(disk).segments.at(-1) ?? 0;
  const end: Position = { segment, offset: disk.size(fileName(Magic.Segment, segment)) ?? 0 };
  do {
    gauges.beat(Beat.Mirror);
    gauges.mirrorSegment = follower.position.segment;
  } while (isBefore(follower.position, end) && follower.step());
}

/** The state does not depend on them, so damage there is no reason to stop protecting. */
function watchOlderFiles(older: OlderFiles): void {
  let reported: string | undefined;
  const timer = setInterval(() => {
    older.check(OLDER_BYTES_PER_POLL);
    const damage = older.damage?.message;
    if (damage !== reported) post({ type: "damage", damage });
    reported = damage;
    if (older.isChecked && damage === undefined) clearInterval(timer);
  }, POLL_MS);
}

function snapshot(): RecordBatch {
  const records = replica.snapshot();
  const lastSeq = replica.rules.merge.tally[Tally.Notifications];
  // Records reach the journal first, so the notifier can be a moment behind.
  for (let waits = 0; history.next <= lastSeq && waits < MAX_NOTIFIER_WAITS; waits++) gauges.waitForMirror(1);
  appendSent(history, lastSeq, records);
  return records;
}

function isBefore(a: Position, b: Position): boolean {
  return a.segment === b.segment ? a.offset < b.offset : a.segment < b.segment;
}

async function answer({ id, name, args }: Question): Promise<void> {
  const published = gauges.clock;
  catchUp();
  const { clock } = replica.state;
  const latest = { seconds: clock.seconds >>> 0, nanos: clock.nanos };
  const view: MirrorView = { replica, disk, now: nanosBetween(latest, published) > 0 ? published : latest };
  try {
    post({ type: "answer", id, result: await Reflect.apply(QUERIES[name], undefined, [view, ...args]) });
  } catch (error) {
    const isInputError = error instanceof InputError;
    const message = error instanceof Error ? error.message : String(error);
    post({ type: "error", id, message, field: isInputError ? error.field : undefined, isInputError });
  }
}
