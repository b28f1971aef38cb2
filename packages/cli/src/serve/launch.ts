import type { DaemonConfig } from "@quoteguard/config/daemon-config";
import { type Daemon, startDaemon } from "@quoteguard/daemon/daemon";
import type { Logger } from "pino";
import { PLUGINS } from "./plugins.ts";

const LOG_GRACE_MS = 1000;

/** Ends the process, with its `exitCode`, even if something would keep it alive, such as a log that nobody reads. */
export function exitSoon(): void {
  setTimeout(() => process.exit(), LOG_GRACE_MS).unref();
}

/** Starts this process's daemon. If that fails the process ends, so that it cannot pass for one that protects quotes. */
export async function launch(config: DaemonConfig, log?: Logger): Promise<Daemon> {
  try {
    return await startDaemon(config, PLUGINS, log);
  } catch (error) {
    exitSoon();
    throw error;
  }
}
