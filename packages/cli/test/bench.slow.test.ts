import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli, tempDir } from "../../daemon/test/serve/harness.ts";

test.each([
  ["in-process", []],
  ["loopback", ["--loopback"]],
])("bench measures %s at each rate, and writes its histograms and plot", async (mode, flags) => {
  const out = tempDir();
  const run = await runCli([
    "bench",
    ...flags,
    "--rates",
    "20000,1000000000",
    "--seconds",
    "0.3",
    "--out",
    out,
    "--json",
  ]);
  expect(run.code, run.stderr).toBe(0);
  const [slow, flood] = JSON.parse(run.stdout).steps;
  expect(slow.count).toBeGreaterThan(0);
  expect(slow.p50).toBeGreaterThan(0);
  // Timed from when they were due, the events that could not be sent in time show it.
  expect(flood.isSaturated).toBe(true);
  expect(flood.max).toBeGreaterThan(100_000);
  expect(readFileSync(join(out, `${mode}-20000.hgrm`), "utf8")).toMatch(
    new RegExp(`Total count\\s+=\\s+${slow.count}`),
  );
  expect(readFileSync(join(out, `${mode}.svg`), "utf8").match(/<polyline/g)).toHaveLength(2);
});

test("bad flags exit 2 with the cause", async () => {
  const file = join(tempDir(), "file");
  writeFileSync(file, "");
  for (const [flag, value] of [
    ["--rates", "fast"],
    ["--seconds", "0"],
    ["--idle", "nap"],
    ["--out", file],
  ]) {
    expect(await runCli(["bench", flag, value])).toMatchObject({ code: 2, stderr: expect.stringContaining(flag) });
  }
});
