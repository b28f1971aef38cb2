import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { logged } from "../faults/support.ts";
import { fill, quote, runCli, startServe, writeConfig } from "./harness.ts";

const [SPX, SPXW] = ["SPX301220C05000000", "SPXW301220C05000000"];

test.each([{ shards: 1, ringCapacity: 1 }, { shards: 2 }, { shards: 3, layout: "inline" }])(
  "a root that is moved takes its blocks into the new class (%j)",
  async (threads) => {
    const daemon = await startServe({ threads });
    const engine = await daemon.login("engine");
    await engine.sync(quote({ series: SPX }), quote({ series: SPXW, badge: "MM03" }), fill(101, { series: SPXW }));
    await daemon.reload({ threads, classes: { SPX: ["SPX", "SPXW"] } });
    expect(await engine.sync(quote({ series: SPXW }), quote({ series: SPXW, badge: "MM03" }))).toMatchObject([
      { type: "purge", badge: "MM01", class: "SPX", reasons: ["fault"] },
      { type: "reject", badge: "MM01", class: "SPX" },
    ]);
    const { stdout } = await runCli(["explain", "--config", daemon.configPath, "--format", "jsonl"]);
    expect(stdout).toContain(
      "The root SPXW came to this class from SPXW, and the badge was blocked in one of the two.",
    );
  },
);

const classesOf = (count, prefix, volume) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${prefix}${index}X`, { periodMs: 30_000, volume }]));

test("a reload that meets the name limit changes nothing, even after a restart", async () => {
  const badges = { MM03: { classes: classesOf(40_000, "A", 100) } };
  const first = await startServe({ badges });
  const refused = await first.reload({
    thresholds: { periodMs: 30_000, volume: 5 },
    badges: { MM03: { classes: classesOf(30_000, "B", 100) } },
  });
  expect(JSON.stringify(refused)).toContain("adds 30,000 to the 40,000 names of the kind class");
  expect(await (await first.login("engine")).sync(fill(50))).toEqual([]);
  first.child.kill("SIGKILL");
  await first.exited;

  const engine = await (await startServe({ badges }, { dir: first.dir })).login("engine");
  expect(await engine.sync(fill(50))).toEqual([]);
  expect(await engine.sync(fill(1))).toMatchObject([{ type: "purge" }]);
}, 120_000);

test("fills are decided while 20 badges get sets for 5,000 classes each", async () => {
  const daemon = await startServe();
  const engine = await daemon.login("engine");
  const badges = Object.fromEntries(
    Array.from({ length: 20 }, (_, index) => [`B${index}`, { classes: classesOf(5000, "C", 7) }]),
  );
  writeConfig(daemon.dir, { badges });
  daemon.child.kill("SIGHUP");
  const result = () => daemon.logs().find(({ msg }) => /reloaded|reload failed/.test(msg));
  while (result() === undefined) {
    const answers = await engine.sync(fill(101, { badge: "MM03" }), { type: "reenter", badge: "MM03", class: "SPY" });
    expect(answers).toMatchObject([{ type: "purge" }, { type: "reentry" }]);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  expect(result().msg).toBe("configuration reloaded");
  expect(await engine.sync(fill(8, { badge: "B19", series: "C4999X301220C00500000" }))).toMatchObject([
    { type: "purge" },
  ]);
}, 120_000);

test("a reload takes a file in which a hundred thousand sets are YAML aliases", async () => {
  const daemon = await startServe();
  const engine = await daemon.login("engine");
  const classes = Array.from({ length: 5000 }, (_, index) => `      C${index}X: *small\n`).join("");
  const badges = Array.from({ length: 20 }, (_, index) => `  B${index}:\n    classes:\n${classes}`).join("");
  const keys = Object.entries(JSON.parse(readFileSync(daemon.configPath, "utf8")));
  const head = keys.map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`).join("");
  const anchor = "  MM03:\n    thresholds: &small { periodMs: 30000, volume: 7 }\n";
  writeFileSync(daemon.configPath, `${head}badges:\n${anchor}${badges}`);
  daemon.child.kill("SIGHUP");
  expect((await logged(daemon, /reloaded|reload failed/)).msg).toBe("configuration reloaded");
  expect(await engine.sync(fill(8, { badge: "B19", series: "C4999X301220C00500000" }))).toMatchObject([
    { type: "purge" },
  ]);
});
