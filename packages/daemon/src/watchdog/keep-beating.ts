import { createHook } from "node:async_hooks";
import { type Beat, Gauges } from "../journal/gauges.ts";

const IDLE_BEAT_MS = 50;

/**
 * Shows the watchdog that this thread's event loop is alive. It beats before every callback and not only on a timer,
 * since one turn of the loop can be long: otherwise a burst of TLS handshakes, which needs no login, could end the daemon.
 */
export function keepBeating(memory: SharedArrayBuffer, thread: Beat): void {
  const gauges = new Gauges(memory);
  gauges.beat(thread);
  createHook({ before: () => gauges.beat(thread) }).enable();
  setInterval(() => {}, IDLE_BEAT_MS).unref();
}
