import { getPriority, setPriority } from "node:os";
import { parentPort, workerData } from "node:worker_threads";
import { InputError } from "@quoteguard/core/input/input-error";
import { nanosBetween } from "@quoteguard/core/time/instant";
import { readCatalog } from "@quoteguard/journal/catalog";
import { journalFolder } from "@quoteguard/journal/folder";
import { Follower } from "@quoteguard/journal/follower";
import { fileName, Magic } from "@quoteguard/journal/format";
import type { Position } from "@quoteguard/journal/reader";
import { Replica } from "@quoteguard/journal/replica";
import { Gauges } from "../journal/gauges.ts";
import type { MirrorData, MirrorMessage, Question } from "./messages.ts";
import { type MirrorView, QUERIES } from "./queries.ts";

const POLL_MS = 50;
const NICER_BY = 5;
const NICEST = 19;

const data: MirrorData = workerData;
const gauges = new Gauges(data.gauges);
const disk = journalFolder(data.dataDir);
const replica = new Replica();
const follower = new Follower(disk, replica, {
  retainBytes: data.retainBytes,
  onSnapshot: (segment: number, error?: Error): void => post({ type: "snapshot", segment, failure: error?.message }),
});

// Only on Linux is a priority a thread's own.
if (process.platform === "linux") setPriority(Math.min(getPriority() + NICER_BY, NICEST));
setInterval(catchUp, POLL_MS);
parentPort?.on("message", answer);
catchUp();

function post(message: MirrorMessage): void {
  parentPort?.postMessage(message);
}

/** Reads as far as the journal goes now and no further, so that it returns under any load. */
function catchUp(): void {
  const segment = readCatalog(disk).segments.at(-1) ?? 0;
  const end: Position = { segment, offset: disk.size(fileName(Magic.Segment, segment)) ?? 0 };
  do gauges.mirrorReached(follower.position.segment);
  while (isBefore(follower.position, end) && follower.step());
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
