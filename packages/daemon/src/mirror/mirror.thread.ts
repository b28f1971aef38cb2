import { parentPort, workerData } from "node:worker_threads";
import { QUERIES } from "@quoteguard/analysis/mirror-queries";
import type { MirrorView } from "@quoteguard/analysis/views/mirror-view";
import { Provenance } from "@quoteguard/analysis/views/provenance";
import { InputError } from "@quoteguard/core/model/input-error";
import { nanosBetween } from "@quoteguard/core/model/time/instant";
import type { RecordBatch, Records } from "@quoteguard/core/records/records";
import type { Outcome } from "@quoteguard/core/records/verdict";
import { Tally } from "@quoteguard/core/rules/merge/tally";
import { RationedLog } from "@quoteguard/feed-adapter/ports/rationed-log";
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
import { DecisionLog } from "./decision-log.ts";
import type { MirrorMessage, MirrorStart, Question } from "./messages.ts";

const POLL_MS = 50;
const OLDER_BYTES_PER_POLL = 2 ** 20;
const MAX_NOTIFIER_WAITS = 1000;

const data: MirrorStart = workerData;
const gauges = new Gauges(data.gauges);
const disk = journalFolder(data.dataDir);
const provenance = new Provenance();
const replica = new Replica((notice) => {
  decisions.hear(notice);
  provenance.hear(notice);
});
const log = new RationedLog((level, message, fields) => post({ type: "log", level, message, fields }));
const decisions: DecisionLog = new DecisionLog(replica, provenance, log, data.lastOldEvent);
const history = new HistoryReader(data.history);
const followed = { apply: (batch: RecordBatch): void => replica.apply(batch, decided), snapshot };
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

function decided(records: Records, at: number, outcome: Outcome): void {
  decisions.observe(records, at, outcome);
  provenance.observe(records, at, outcome, replica.rules.merge.directory);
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
  provenance.snapshot(records);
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
  const view: MirrorView = { replica, disk, provenance, now: nanosBetween(latest, published) > 0 ? published : latest };
  try {
    post({ type: "answer", id, result: await Reflect.apply(QUERIES[name], undefined, [view, ...args]) });
  } catch (error) {
    const isInputError = error instanceof InputError;
    const message = error instanceof Error ? error.message : String(error);
    post({ type: "error", id, message, field: isInputError ? error.field : undefined, isInputError });
  }
}
