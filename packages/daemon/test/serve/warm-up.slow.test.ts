import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fill, runCli, startServe, tempDir } from "./harness.ts";

test.each(["separate", "compact"])("the warm-up leaves no trace in the %s layout", async (layout) => {
  const [dir, TMPDIR] = [tempDir(), tempDir()];
  const daemon = await startServe({ warmUp: undefined, threads: { layout, shards: 2 } }, { dir, env: { TMPDIR } });
  const engine = await daemon.login("engine");
  expect(await engine.sync(fill(101))).toMatchObject([{ type: "purge", event: 1, seq: 1 }]);
  expect(await daemon.stop()).toBe(0);
  expect(daemon.logs().filter(({ msg }) => /warm-up/.test(msg))).toEqual([]);
  expect(readdirSync(TMPDIR)).toEqual([]);
  const { stdout } = await runCli(["replay", daemon.dataDir]);
  expect(stdout.trim().split("\n")).toHaveLength(1);
});

test("a warm-up that cannot run is logged, and the daemon protects all the same", async () => {
  const dir = tempDir();
  mkdirSync(join(dir, "data"));
  const daemon = await startServe({ warmUp: true }, { dir, env: { TMPDIR: join(dir, "missing") } });
  const engine = await daemon.login("engine");
  expect(await engine.sync(fill(101))).toMatchObject([{ type: "purge", seq: 1 }]);
  expect(daemon.logs().map(({ msg }) => msg)).toContain("the warm-up failed, so the first purges will be slow");
});
