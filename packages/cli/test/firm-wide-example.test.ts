import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { Engine, loadConfig } from "../src/index.ts";

const example = (name) => fileURLToPath(new URL(`../../../examples/firm-wide/${name}`, import.meta.url));

test("the example's sweep trips none of the badges, and the group stops it", async () => {
  const config = await loadConfig(example("config.yaml"));
  const [fields, ...rows] = readFileSync(example("sweep.csv"), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const fills = rows.map((row) => Object.fromEntries(row.map((cell, index) => [fields[index], cell])));
  const purges = (engine) => fills.flatMap((fill) => engine.submit(fill));
  expect(purges(new Engine({ ...config, groups: undefined }))).toEqual([]);
  expect(purges(new Engine(config))).toMatchObject(
    ["BX01", "CB01", "MX01"].map((badge) => ({ event: 9, badge, group: "ACME", counters: { volume: 450 } })),
  );
});
