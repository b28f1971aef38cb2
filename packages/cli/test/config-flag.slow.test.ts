import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, fill, runCli, runNode, tempDir, toLines, until } from "../../daemon/test/serve/harness.ts";

function folderWith(files) {
  const cwd = tempDir();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return cwd;
}

test("demo -c gives the simulated market makers the file's thresholds", async () => {
  const cwd = folderWith({ "mine.yaml": "thresholds: { periodMs: 7000, volume: 4321 }" });
  const demo = runNode([CLI, "demo", "-c", "mine.yaml", "--listen", "127.0.0.1:0"], { cwd });
  await until(() => demo.stdout.includes("sign in as"));
  const [, address, password] = /Console +(\S+).*Password +(\S+)/s.exec(demo.stdout);
  const response = await fetch(`${address}api/limits-in-force?badge=MM01`, {
    headers: { authorization: `Basic ${btoa(`ops:${password}`)}` },
  });
  expect(await response.json()).toMatchObject([{ thresholds: { periodMs: 7000, volume: 4321 } }]);
  demo.child.kill();
  await demo.exited;
});

test("bench -c takes the file's threads, and a flag goes before it", async () => {
  const cwd = folderWith({ "mine.yaml": "threads: { shards: 3, idle: spin }" });
  const run = await runCli("bench -c mine.yaml --idle park --rates 1000 --seconds 0.1".split(" "), { cwd });
  expect(run.code, run.stderr).toBe(0);
  expect(run.stdout).toMatch(/shards: 3, .*idle: park/);
});

test("simulate reads the file after -c, and tune finds quoteguard.yaml", async () => {
  const cwd = folderWith({
    "quoteguard.yaml": "thresholds: { periodMs: 7000, volume: 4321 }",
    "bad.yaml": "thresholds: { periodMs: 7000, volme: 5 }",
    "fills.jsonl": toLines([fill(10, { time: "2030-03-04T14:30:00Z" })]),
  });
  const simulated = await runCli(["simulate", "fills.jsonl", "-c", "bad.yaml"], { cwd });
  expect([simulated.code, simulated.stderr]).toEqual([2, expect.stringMatching(/bad.yaml.*volme/)]);
  const tuned = await runCli(["tune", "fills.jsonl", "--format", "json", "--threads", "1"], { cwd });
  expect(tuned.stdout, tuned.stderr).toMatch(/"volume": ?4321/);
});
