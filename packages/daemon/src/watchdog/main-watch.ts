import { write } from "node:fs";
import { Beat, Gauges } from "../journal/gauges.ts";
import { Marker } from "../journal/marker.ts";
import type { MirrorData } from "../mirror/messages.ts";
import { LOOK_MS, StallTimer } from "./stall-timer.ts";

const STDERR = 2;
const CAUSE = "the main thread has stalled";
const LAST_WORDS_MS = 100;

/** The main thread watches all the others, so one of them watches it. Only a signal can end the process from here. */
export function watchMainThread({ gauges: memory, mainLimitMs, dataDir }: MirrorData): void {
  const gauges = new Gauges(memory);
  const marker = new Marker(dataDir, "fault");
  const timer = new StallTimer(mainLimitMs);
  const looks = setInterval(() => {
    if (!timer.isStalled(gauges.beatsOf(Beat.Main), performance.now())) return;
    clearInterval(looks);
    // Neither write may hold this thread up: a log that nobody reads is one way for the main thread to stall.
    marker.setAsync(CAUSE).catch(() => {});
    write(STDERR, `${JSON.stringify({ level: "fatal", time: new Date(), msg: `${CAUSE}: exiting` })}\n`, () => {});
    setTimeout(() => process.kill(process.pid, "SIGKILL"), LAST_WORDS_MS);
  }, 2 * LOOK_MS);
}
