import type { LogLevel, Reporter } from "../ports/reporter.ts";
import type { Source } from "./source.ts";

/** The intake's totals, as indexes into an array of doubles that other threads read for the metrics. */
export enum IntakeCount {
  /** Messages of a login or a feed that were refused, the fills below among them. */
  Refusals = 0,
  /** Fills that could not be counted. */
  LostFills = 1,
  Alarms = 2,
  DelayedFills = 3,
  BlindSeconds = 4,
  /** How often a login was left unread for its rate. */
  Slowdowns = 5,
  /** FIX gap fills that stood for messages which never came. */
  GapFills = 6,
  /** Not a total: how far the daemon's clock is ahead of the system's. */
  ClockAheadSeconds = 7,
  Length = 8,
}

export function createIntakeCounts(): SharedArrayBuffer {
  return new SharedArrayBuffer(IntakeCount.Length * Float64Array.BYTES_PER_ELEMENT);
}

const WINDOW_MS = 10_000;
const MAX_LINES_PER_WINDOW = 20;

/** Logs what is wrong with a source, and counts it. A source that floods has its lines counted instead of logged. */
export class Alarms {
  readonly counts: Float64Array;
  /** Errors are kept apart, so that a run of harmless refusals cannot hide a lost fill. */
  private readonly lines: Record<"warn" | "error", Map<Source, number>> = { warn: new Map(), error: new Map() };
  private windowStartMs = 0;

  constructor(
    private readonly reporter: Reporter,
    counts: SharedArrayBuffer,
  ) {
    this.counts = new Float64Array(counts);
  }

  /** Something that an operator must look into. */
  raise(source: Source, message: string, fields: Record<string, unknown> = {}): void {
    this.counts[IntakeCount.Alarms]++;
    this.log("error", source, message, fields);
  }

  /** A message that changed nothing. `cause` must hold no password. */
  refused(source: Source, cause: string): void {
    this.counts[IntakeCount.Refusals]++;
    this.log("warn", source, "message refused", { cause });
  }

  /** Called several times a second. */
  watch(nowMs: number): void {
    if (nowMs - this.windowStartMs < WINDOW_MS) return;
    this.windowStartMs = nowMs;
    for (const [level, bySource] of Object.entries(this.lines)) {
      for (const [{ logFields }, count] of bySource) {
        const lines = count - MAX_LINES_PER_WINDOW;
        if (lines > 0) this.reporter.log(level as LogLevel, "log lines were left out", { ...logFields, lines });
      }
      bySource.clear();
    }
  }

  log(level: "warn" | "error", source: Source, message: string, fields: Record<string, unknown>): void {
    const count = (this.lines[level].get(source) ?? 0) + 1;
    this.lines[level].set(source, count);
    if (count <= MAX_LINES_PER_WINDOW) this.reporter.log(level, message, { ...source.logFields, ...fields });
  }
}
