import type { QueryName } from "@quoteguard/analysis/mirror-queries";
import type { LogLevel } from "@quoteguard/feed-adapter/ports/reporter";
import type { HistoryMemory } from "@quoteguard/purge-notifier/history";

export interface MirrorData {
  dataDir: string;
  retainBytes: number;
  /** See `Gauges`. */
  gauges: SharedArrayBuffer;
  history: HistoryMemory;
  /** The live pipeline's, which says at the start where the earlier runs end. */
  tally: SharedArrayBuffer;
  /** How long the main thread may stand still. */
  mainLimitMs: number;
}

/** What the thread is started with. */
export interface MirrorStart extends MirrorData {
  lastOldEvent: number;
}

export interface Question {
  id: number;
  name: QueryName;
  args: unknown[];
}

export type MirrorMessage =
  | { type: "answer"; id: number; result: unknown }
  | { type: "error"; id: number; message: string; field: string | undefined; isInputError: boolean }
  | { type: "log"; level: LogLevel; message: string; fields: Record<string, unknown> | undefined }
  | { type: "damage"; damage: string | undefined }
  | { type: "snapshot"; segment: number; failure: string | undefined };
