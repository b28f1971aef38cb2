import { statSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { quote, startServe } from "../serve/harness.ts";
import { FILLER_BADGE, journalFiles, untilSnapshot, verify } from "./support.ts";

test("the disk stays bounded under a flood, and what is kept can be replayed", async () => {
  const journal = { segmentBytes: 4096, retainBytes: 65_536 };
  const daemon = await startServe({ badges: FILLER_BADGE, journal });
  const engine = await daemon.login("engine");
  const quotes = Array.from({ length: 200 }, (_, size) => quote({ bidSize: size, askSize: size + 1 }));
  let most = 0;
  for (let round = 0; round < 400; round++) {
    await engine.sync(...quotes);
    const sizes = journalFiles(daemon).map((path) => statSync(path, { throwIfNoEntry: false })?.size ?? 0);
    most = Math.max(
      most,
      sizes.reduce((sum, size) => sum + size),
    );
  }
  await untilSnapshot(daemon, engine);
  expect(await daemon.stop()).toBe(0);
  const written = Number.parseInt(basename(journalFiles(daemon, ".journal").at(-1)), 10) * journal.segmentBytes;
  expect(written).toBeGreaterThan(10 * journal.retainBytes);
  expect(most).toBeLessThan(4 * journal.retainBytes);
  expect((await verify(daemon)).events.first).toBeGreaterThan(1);
});
