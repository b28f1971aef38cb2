import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type DaemonConfig, toDaemonConfig } from "@quoteguard/config/daemon-config";
import { DEFAULT_JOURNAL, type JournalSettings } from "@quoteguard/config/schemas/journal";
import { journalBytes, LOAD_CONFIG } from "./journal-load.ts";
import { type JournallingPipeline, startJournallingPipeline } from "./journalling-pipeline.ts";

export interface SoakOptions {
  seconds?: number;
  /** How long the top rate is measured for, on a pipeline of its own and after half as long to warm it up. */
  probeSeconds?: number;
  /** A short soak needs a small `retainBytes` to reach it. */
  journal?: JournalSettings;
}

export interface SoakSample {
  seconds: number;
  residentBytes: number;
  diskBytes: number;
}

export interface SoakFigures {
  /** Events a second, journalled and decided, with the mirror running beside them. */
  topRate: number;
  /** What the soak reached. It aims at half the top rate. */
  rate: number;
  /** The peak in the last third, divided by the peak in the middle third. Flat is 1. */
  memoryGrowth: number;
  diskGrowth: number;
  peakResidentBytes: number;
  peakDiskBytes: number;
  retainBytes: number;
  /** How long the mirror took at the end to read what it was behind by. */
  catchUpMs: number;
  samples: SoakSample[];
}

const SAMPLES = 600;
const EVENTS_PER_TURN = 5000;

/** Memory is the whole process's, so run nothing large in it before. Throws if any event is lost or any alarm raised. */
export async function measureSoak(options: SoakOptions = {}): Promise<SoakFigures> {
  const { seconds = 600, probeSeconds = 10, journal = DEFAULT_JOURNAL } = options;
  const topRate = await withPipeline(journal, async (pipeline) => {
    await probe(pipeline, probeSeconds / 2);
    return probe(pipeline, probeSeconds);
  });
  return withPipeline(journal, async (pipeline, { dataDir }) => {
    const samples: SoakSample[] = [];
    const elapsed = stopwatch();
    let sent = 0;
    while (elapsed() < seconds) {
      const due = Math.min(Math.floor((elapsed() * topRate) / 2) - sent, EVENTS_PER_TURN);
      await pipeline.send(due);
      sent += due;
      if (due < EVENTS_PER_TURN) await sleep(1);
      if (elapsed() < (samples.length * seconds) / SAMPLES) continue;
      samples.push({ seconds: elapsed(), residentBytes: process.memoryUsage.rss(), diskBytes: journalBytes(dataDir) });
    }
    const end = elapsed();
    await pipeline.check();
    const peak = (of: keyof SoakSample, from = 0, to = Infinity): number =>
      Math.max(
        ...samples.filter((sample) => sample.seconds >= from && sample.seconds < to).map((sample) => sample[of]),
      );
    const growth = (of: keyof SoakSample): number =>
      peak(of, (2 * seconds) / 3) / peak(of, seconds / 3, (2 * seconds) / 3);
    return {
      topRate,
      rate: sent / end,
      memoryGrowth: growth("residentBytes"),
      diskGrowth: growth("diskBytes"),
      peakResidentBytes: peak("residentBytes"),
      peakDiskBytes: peak("diskBytes"),
      retainBytes: journal.retainBytes,
      catchUpMs: (elapsed() - end) * 1000,
      samples,
    };
  });
}

async function probe(pipeline: JournallingPipeline, seconds: number): Promise<number> {
  const elapsed = stopwatch();
  let sent = 0;
  for (; elapsed() < seconds; sent += EVENTS_PER_TURN) await pipeline.send(EVENTS_PER_TURN);
  return sent / elapsed();
}

async function withPipeline<Result>(
  journal: JournalSettings,
  use: (pipeline: JournallingPipeline, config: DaemonConfig) => Promise<Result>,
): Promise<Result> {
  const dir = mkdtempSync(join(tmpdir(), "quoteguard-soak-"));
  const config = toDaemonConfig({ ...LOAD_CONFIG, journal }, dir);
  const pipeline = await startJournallingPipeline(config);
  try {
    return await use(pipeline, config);
  } finally {
    await pipeline.close();
    rmSync(dir, { recursive: true, force: true });
  }
}

/** Seconds since the call. */
function stopwatch(): () => number {
  const startMs = performance.now();
  return () => (performance.now() - startMs) / 1000;
}
