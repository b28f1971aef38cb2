import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { DEFAULT_JOURNAL } from "@quoteguard/config/schemas/journal";
import { Intake } from "@quoteguard/core/intake/intake";
import { NANOS_PER_SECOND } from "@quoteguard/core/model/time/instant";
import { Flag } from "@quoteguard/core/records/layout";
import { readCatalog } from "@quoteguard/journal/catalog";
import { journalFolder } from "@quoteguard/journal/folder";
import { Follower } from "@quoteguard/journal/follower";
import { Replica } from "@quoteguard/journal/replica";
import { JournalWriter } from "@quoteguard/journal/writer";
import { JournalLoad, LOAD_CONFIG, LOAD_SETTINGS } from "./journal-load.ts";
import { median } from "./support/figures.ts";

/** Each time runs from starting the process to its ready line. */
export interface RestartFigures {
  /** At least as many as were asked for: it goes on to the last batch before a snapshot, which is the worst moment. */
  events: number;
  /** From the newest snapshot. */
  restartMs: number;
  /** With the snapshots removed. */
  replayMs: number;
  /** With no journal at all. */
  emptyMs: number;
  /** `restartMs / replayMs`. */
  ratio: number;
  /** The same with `emptyMs` taken off both, which leaves the time that restoring takes. */
  netRatio: number;
}

const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
const EVENTS_PER_SECOND = 100_000;
const EVENTS_PER_BATCH = 100;

/** Starts the built daemon on a journal with and without its snapshots. Each figure is the median of `rounds` starts. */
export async function measureRestart(events = 10_000_000, rounds = 3): Promise<RestartFigures> {
  const dir = mkdtempSync(join(tmpdir(), "quoteguard-restart-"));
  try {
    const source = join(dir, "source");
    const written = await writeJournal(source, events);
    const withoutSnapshots = (name: string): boolean => !name.endsWith(".snapshot");
    const restartMs = await timeStarts(dir, rounds, (dataDir) => copyJournal(source, dataDir, () => true));
    const replayMs = await timeStarts(dir, rounds, (dataDir) => copyJournal(source, dataDir, withoutSnapshots));
    const emptyMs = await timeStarts(dir, rounds, () => {});
    const netRatio = (restartMs - emptyMs) / (replayMs - emptyMs);
    return { events: written, restartMs, replayMs, emptyMs, ratio: restartMs / replayMs, netRatio };
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}

/** Writes as a daemon with the default settings does, but removes no segment. Returns the number of events. */
async function writeJournal(dataDir: string, events: number): Promise<number> {
  const disk = journalFolder(dataDir);
  const writer = new JournalWriter(disk, { segment: 1, offset: 0 }, DEFAULT_JOURNAL);
  const follower = new Follower(disk, new Replica(), { retainBytes: Infinity });
  const { sequencer } = new Intake(LOAD_SETTINGS);
  const load = new JournalLoad(sequencer);
  // It ends in the past, so that the daemon's clock is not behind it.
  const startSeconds = Math.floor(Date.now() / 1000 - (2 * events) / EVENTS_PER_SECOND - 60);
  const isWorstMoment = (): boolean => writer.offset >= DEFAULT_JOURNAL.segmentBytes && follower.isSnapshotNext;
  sequencer.flags = Flag.Numbered;
  while (load.events < events || !isWorstMoment()) {
    const seconds = load.events / EVENTS_PER_SECOND;
    sequencer.advance(startSeconds + Math.floor(seconds), Math.floor((seconds % 1) * NANOS_PER_SECOND));
    load.write(EVENTS_PER_BATCH);
    writer.append(sequencer.batch.records, 0, sequencer.batch.end);
    sequencer.batch.clear();
    if (writer.failure !== undefined) throw writer.failure;
    while (follower.step());
  }
  follower.close();
  await writer.close();
  if (readCatalog(disk).snapshots.length === 0) throw new Error(`${events} events are too few for a snapshot`);
  return load.events;
}

function copyJournal(from: string, to: string, isWanted: (name: string) => boolean): void {
  cpSync(from, to, { recursive: true, filter: (path) => isWanted(basename(path)) });
}

/** A start adds to the journal, so each gets a fresh copy. */
async function timeStarts(dir: string, rounds: number, prepare: (dataDir: string) => void): Promise<number> {
  const [dataDir, config] = [join(dir, "data"), join(dir, "config.json")];
  writeFileSync(config, JSON.stringify({ ...LOAD_CONFIG, dataDir }));
  const times: number[] = [];
  for (let round = 0; round < rounds; round++) {
    rmSync(dataDir, { recursive: true, force: true });
    prepare(dataDir);
    times.push(await timeStart(config));
  }
  return median(times);
}

async function timeStart(config: string): Promise<number> {
  const startMs = performance.now();
  const daemon = spawn(process.execPath, [CLI, "serve", "--config", config]);
  let log = "";
  let readyMs: number | undefined;
  daemon.stderr.on("data", (text: Buffer) => {
    log += text;
  });
  daemon.stdout.once("data", () => {
    readyMs = performance.now() - startMs;
    daemon.kill("SIGTERM");
  });
  await once(daemon, "close");
  if (readyMs === undefined) throw new Error(`the daemon did not start: ${log}`);
  return readyMs;
}
