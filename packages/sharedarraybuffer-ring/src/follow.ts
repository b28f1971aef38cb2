import { setImmediate as nextTurn } from "node:timers/promises";
import { Doorbell } from "./doorbell.ts";
import type { Ring } from "./ring.ts";
import { RingReader } from "./ring-reader.ts";

/**
 * Reads a ring on a thread that has an event loop, for as long as the thread lives. `readBatch` advances the reader until it
 * is empty. The loop has a turn between batches, so that a busy ring holds up no timer and no socket.
 */
export async function followRing(ring: Ring, readBatch: (reader: RingReader) => void): Promise<never> {
  const reader = new RingReader(ring);
  const bell = new Doorbell(ring.readerBell);
  for (;;) {
    if (reader.poll() > 0) readBatch(reader);
    reader.release();
    bell.listen();
    await (reader.poll() > 0 ? nextTurn() : bell.waitAsync());
  }
}
