import { mkdtempSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { inTurn } from "../support/alternate.ts";
import { type Figures, median, report, sized } from "../support/figures.ts";
import { fastestOrEnd } from "../support/settings.ts";
import { play } from "../wire/polling-client.ts";
import { smallFill, sweepFill } from "../wire/rested.ts";
import { openWay, PROTOCOLS, type Way } from "../wire/ways.ts";

const FILLS = sized(60_000, 500);
/** V8 compiles anew at the journal's first two changes of segment, and its code counts as garbage in those rounds. */
const ROUNDS = sized(9, 1);
const SWEEP_EVERY = 256;
/** Each sweep takes a class that is not blocked yet, and these last for all the rounds. */
const CLASSES = 2500;
/** Long enough for each fill to be read by itself, so that it bears the whole cost of a read. */
const REST_US = 10;
const PROBE = new URL("garbage-probe.thread.js", import.meta.url);

let sweeps = 0;

/** In the inline layout the feed thread does all the work from socket to socket. Its idle loop is watched as long. */
async function bytesPerFill(way: Way, probe: string): Promise<number> {
  const steps = Array.from({ length: FILLS }, (_, index) => {
    const trips = (FILLS - 1 - index) % SWEEP_EVERY === 0;
    const message = way.encode(
      trips ? { ...sweepFill(), optionsClass: sweeps++ % CLASSES } : smallFill(index, CLASSES),
    );
    return { to: way.fills, message, answer: trips ? way.purge : undefined, restUs: REST_US };
  });
  const bytesSinceLast = async (): Promise<number> => Number(await text(connect(probe)));
  await bytesSinceLast();
  const startMs = performance.now();
  await play(way.purges, steps);
  const busy = await bytesSinceLast();
  await sleep(performance.now() - startMs);
  return Math.max(busy - (await bytesSinceLast()), 0) / FILLS;
}

const config = fastestOrEnd();
const folder = mkdtempSync(join(tmpdir(), "quoteguard-bench-"));
const figures: Figures = {};
for (const protocol of PROTOCOLS) {
  const probe = join(folder, protocol);
  const env = { NODE_OPTIONS: `--import ${PROBE}`, GARBAGE_PROBE: probe };
  const way = await openWay(protocol, { config, env, classes: CLASSES });
  const { bytes } = await inTurn({ bytes: () => bytesPerFill(way, probe) }, ROUNDS);
  await way.stop();
  figures[`${protocol}BytesPerFill`] = median(bytes);
}
rmSync(folder, { recursive: true });
report({ edgeBytesPerFill: Math.max(...Object.values(figures)), ...figures });
