import { RationedLog } from "../ports/rationed-log.ts";
import type { Reporter } from "../ports/reporter.ts";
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

const ALLOWANCE = { lines: 20, periodMs: 10_000 };
/** Errors have a ration of their own, so that a run of harmless refusals cannot hide a lost fill. */
const KINDS = { warn: "warnings about messages", error: "errors about messages" };

/** Logs what is wrong with a source, and counts it. A source that floods has its lines counted instead of logged. */
export class Alarms {
  readonly counts: Float64Array;
  private readonly lines: RationedLog;

  constructor(reporter: Reporter, counts: SharedArrayBuffer) {
    this.lines = new RationedLog((level, message, fields) => reporter.log(level, message, fields), ALLOWANCE);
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

  log(level: "warn" | "error", source: Source, message: string, fields: Record<string, unknown>): void {
    this.lines.log(level, message, { ...source.logFields, ...fields }, KINDS[level]);
  }
}
