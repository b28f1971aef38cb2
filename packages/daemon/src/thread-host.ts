import type { DaemonConfig } from "@quoteguard/config/daemon-config";
import type { Logger } from "pino";
import type { Health } from "./health.ts";

/** What a part that runs a thread of its own needs of the daemon. */
export interface ThreadHost {
  readonly config: DaemonConfig;
  readonly log: Logger;
  readonly health: Health;
  /** See `Gauges`. */
  readonly gauges: SharedArrayBuffer;
  readonly failure: Promise<Error>;
  fail(error: Error): void;
}
