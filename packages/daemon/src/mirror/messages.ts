import type { QueryName } from "@quoteguard/analysis/mirror-queries";
import type { HistoryMemory } from "@quoteguard/purge-notifier/history";

export interface MirrorData {
  dataDir: string;
  retainBytes: number;
  /** See `Gauges`. */
  gauges: SharedArrayBuffer;
  history: HistoryMemory;
  /** How long the main thread may stand still. */
  mainLimitMs: number;
}

export interface Question {
  id: number;
  name: QueryName;
  args: unknown[];
}

export type MirrorMessage =
  | { type: "answer"; id: number; result: unknown }
  | { type: "error"; id: number; message: string; field: string | undefined; isInputError: boolean }
  | { type: "damage"; damage: string | undefined }
  | { type: "snapshot"; segment: number; failure: string | undefined };
