import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempDir } from "../../feed-adapter/test/temp-dir.ts";
import { loadConfig } from "../src/config.ts";

function load(text) {
  const path = join(tempDir(), "c.yaml");
  writeFileSync(path, text);
  return loadConfig(path);
}

const GENERAL = "thresholds: &usual { periodMs: 1000, volume: 100 }\n";

test("a map's own keys win over merged ones, wherever they stand, and the first merged source over the second", async () => {
  const { badges } = await load(`${GENERAL}badges:
  A: { thresholds: &wide { volume: 500, <<: *usual, vega: 7 } }
  B: { thresholds: { <<: [*usual, *wide], periodMs: 5 } }`);
  expect(badges.A.thresholds).toEqual({ periodMs: 1000, volume: 500, vega: 7 });
  expect(badges.B.thresholds).toEqual({ periodMs: 5, volume: 100, vega: 7 });
});

test("twenty thousand aliases are read", async () => {
  const classes = Array.from({ length: 20_000 }, (_, index) => `      C${index}X: *usual\n`).join("");
  const { badges } = await load(`${GENERAL}badges:\n  A:\n    classes:\n${classes}`);
  expect(Object.keys(badges.A.classes)).toHaveLength(20_000);
  expect(badges.A.classes.C19999X).toEqual({ periodMs: 1000, volume: 100 });
});

const levels = Array.from({ length: 30 }, (_, level) => `k${level + 1}: &a${level + 1} [*a${level}, *a${level}]\n`);

test.each([
  ["an alias without its anchor", "thresholds: *usual\n", /c\.yaml:1: .*\*usual follows no value/],
  ["an alias inside its own anchor", "badges: &all\n  A: *all\n", /c\.yaml:2: .*\*all follows no value/],
  ["a merge of a number", `${GENERAL}badges:\n  <<: 5\n`, /c\.yaml:3: .*<< merges keys with values/],
  ["aliases of aliases without end", `k0: &a0 [1]\n${levels.join("")}`, /c\.yaml:\d+: .*more than 10,000,000 values/],
])("%s is refused with its line", async (_, text, message) => {
  await expect(load(text)).rejects.toThrow(message);
});
