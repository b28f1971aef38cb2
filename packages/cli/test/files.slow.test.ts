import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { fromLines, runCli, tempDir } from "../../daemon/test/serve/harness.ts";
import { burstyFills } from "./tune-support.ts";

const CASES = fileURLToPath(new URL("files", import.meta.url));

test.each(readdirSync(CASES).filter((name) => !name.includes(".")))("case %s", async (name) => {
  const cwd = join(CASES, name);
  const textOf = (file) => (existsSync(join(cwd, file)) ? readFileSync(join(cwd, file), "utf8").trim() : undefined);
  const input = readdirSync(cwd).find((file) => file.startsWith("input."));
  const { stdout, stderr, code } = await runCli(["replay", input, "--config", "config.yaml"], { cwd });
  expect(code, stderr).toBe(0);
  const [expected, says, neverSays] = ["expected.jsonl", "says.txt", "never-says.txt"].map(textOf);
  if (expected !== undefined) expect(fromLines(stdout)).toMatchObject(fromLines(expected));
  if (says !== undefined) expect(stderr).toContain(says);
  if (neverSays !== undefined) expect(stderr).not.toContain(neverSays);
});

test("the lines that an error shows make replay, tune and explain read the file", async () => {
  const cwd = tempDir();
  const rows = [
    "Acct,Symbol,DateTime,Lots,Price",
    "u1,.SPY260515C500,20260414;100500,-7,1.25",
    "u1,SPY,20260414;100500,700,500",
    "u1,.SPY260515C505,20260414;100500,-4,0.80",
  ];
  writeFileSync(join(cwd, "fills.csv"), rows.join("\n"));
  const run = (command, input, ...flags) => {
    writeFileSync(join(cwd, "config.yaml"), `thresholds: { periodMs: 1000, volume: 10 }\ninput: { ${input} }`);
    return runCli([command, "fills.csv", "--config", "config.yaml", ...flags], { cwd });
  };
  const advice = async (...args) => (await run("replay", ...args)).stderr;
  expect(await advice("")).toContain("input: { columns: { badge: Acct } }");
  expect(await advice("badge: MM01")).toContain("input: { columns: { quantity: Lots } }");
  expect(await advice("badge: MM01, columns: { quantity: Lots }")).toContain("input: { sideFromSign: true }");

  const input = "columns: { quantity: Lots }, sideFromSign: true";
  const replayed = await run("replay", input, "--badge", "MM07");
  expect(fromLines(replayed.stdout)).toMatchObject([{ badge: "MM07", counters: { volume: 11, vega: 11 } }]);
  expect(replayed.stderr).toContain("1 row passed over (1 not in an option)");
  expect(replayed.stderr).toContain("whole second");
  expect(replayed.stderr).not.toContain("--badge");
  const explained = await run("explain", input, "--badge", "MM07", "--format", "jsonl");
  expect(fromLines(explained.stdout)).toMatchObject([{ notification: { badge: "MM07" } }]);
  const tuned = await run("tune", input, "--badge", "MM07", "--format", "json");
  expect(JSON.parse(tuned.stdout).classes).toMatchObject([{ badge: "MM07", contracts: 11 }]);
  expect(tuned.stderr).toContain("rows passed over: 1 not in an option");
});

test("replay, tune and explain find the same purges in a CSV file, and an unused --badge is told", async () => {
  const cwd = tempDir();
  const fills = burstyFills({ badges: ["MM01", "MM02"], bursts: 20, days: 2 });
  const rows = fills.flatMap((fill, index) => {
    const row = Object.values({ ...fill, id: `E${index}` }).join();
    return index % 10 === 0 ? [row, row] : row;
  });
  writeFileSync(join(cwd, "fills.csv"), [`${Object.keys(fills[0])},id`, ...rows].join("\n"));
  writeFileSync(join(cwd, "config.yaml"), "thresholds: { periodMs: 1000, volume: 60 }");
  const run = (command, ...flags) =>
    runCli([command, "fills.csv", "--config", "config.yaml", "--reenter-after", "100", ...flags], { cwd });

  // With --sort every fill comes as a row, and without it most are decoded in place.
  const replayed = await run("replay", "--sort", "--badge", "MM01");
  const purges = fromLines(replayed.stdout).filter(({ type }) => type === "purge");
  expect(purges.length).toBeGreaterThan(10);
  const explained = await run("explain", "--format", "jsonl");
  expect(fromLines(explained.stdout)).toMatchObject(purges.map((notification) => ({ notification })));
  expect(explained.stdout).toBe((await run("explain", "--format", "jsonl", "--sort")).stdout);
  const tuned = await run("tune", "--format", "json", "--badge", "MM01");
  expect(JSON.parse(tuned.stdout)).toMatchObject({
    days: 2,
    executions: fills.length,
    present: { purges: purges.length },
  });
  for (const { stderr } of [replayed, tuned]) expect(stderr).toContain("--badge was not used");
});
