import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "../../daemon/test/serve/harness.ts";

// Each folder is a point of the filings, with model-labelled notifications. Others may stand between them, but no trade.
const CASES = join(import.meta.dirname, "cases");

const parseLines = (text) => text.trim().split("\n").map(JSON.parse);

test.each(readdirSync(CASES))("simulate: %s", async (name) => {
  const [events, config, labels] = ["events.jsonl", "config.yaml", "expected.jsonl"].map((file) =>
    join(CASES, name, file),
  );
  const expected = parseLines(readFileSync(labels, "utf8"));
  const { code, stdout } = await runCli(["simulate", events, "--config", config, "--format", "jsonl"]);
  const types = new Set(["trade", ...expected.map(({ type }) => type)]);
  expect(code).toBe(0);
  expect(parseLines(stdout).filter(({ type }) => types.has(type))).toMatchObject(expected);
});
