import { once } from "node:events";
import { MessageChannel } from "node:worker_threads";
import type { DaemonConfig, loadDaemonConfig } from "@quoteguard/config/daemon-config";
import { Caller } from "../calls.ts";
import { startThread } from "../pipeline/threads.ts";

/** As `loadDaemonConfig`, on a thread of its own. A large file takes seconds, and the main thread is the watchdog. */
export async function loadConfigAside(path: string): Promise<DaemonConfig> {
  const { port1, port2 } = new MessageChannel();
  const thread = startThread("config", port2, [port2]);
  const failed = once(thread, "error").then(([error]) => Promise.reject(error));
  try {
    return await Promise.race([new Caller<{ load: typeof loadDaemonConfig }>(port1).call("load", path), failed]);
  } finally {
    await thread.terminate();
  }
}
