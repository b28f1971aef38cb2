import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { ReenterAfter } from "@quoteguard/analysis/history/reenter-after";
import { Engine } from "@quoteguard/core/engine";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { CLI, fromLines, toLines } from "../../daemon/test/serve/harness.ts";

const CASES = fileURLToPath(new URL("cases", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "quoteguard-"));
afterAll(() => rmSync(folder, { recursive: true }));

const start = (args, nodeFlags = []) =>
  spawn(process.execPath, [...nodeFlags, CLI, "replay", ...args], { cwd: folder });

async function finish(child) {
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { stdout, stderr, code };
}

const VOLUME_10 = { thresholds: { periodMs: 1000, volume: 10 } };

function prepare(content, config = VOLUME_10) {
  writeFileSync(join(folder, "events"), Array.isArray(content) ? toLines(content) : content);
  writeFileSync(join(folder, "config"), JSON.stringify(config));
  return ["events", "--config", "config"];
}

const replay = (content, flags = [], config = VOLUME_10) => finish(start([...prepare(content, config), ...flags]));

const T0 = Date.parse("2026-03-02T14:30:00Z");
const at = (ms, event) => ({ time: T0 + ms, ...event });
const fill = (ms, quantity, more = {}) =>
  at(ms, { badge: "MM01", series: "SPY260320C00500000", side: "buy", quantity, ...more });
/** Such as `3 1000 reentry SPY`: event, milliseconds, type and class. */
const brief = (stdout) => fromLines(stdout).map((n) => `${n.event} ${Date.parse(n.time) - T0} ${n.type} ${n.class}`);

// The expected notifications are model-labelled from the rule text.
test.each(readdirSync(CASES).filter((name) => !name.includes(".")))("case %s", async (name) => {
  const file = (base) => join(CASES, name, base);
  const { stdout, code } = await finish(start([file("events.jsonl"), "--config", file("config.yaml")]));
  const expected = fromLines(readFileSync(file("expected.jsonl"), "utf8"));
  for (const { counters } of expected)
    if (counters?.percentage !== undefined) counters.percentage = expect.closeTo(counters.percentage, 1.7);
  expect(fromLines(stdout)).toMatchObject(expected);
  expect(code).toBe(0);
});

test("a file as a spreadsheet saves it gives the output of a clean one", async () => {
  const clean = await replay([fill(0, 6, { available: 1000 }), fill(250, 1000, { side: "sell" })]);
  const saved = [
    "Fills for Zoë;;;",
    "",
    "Qty; Timestamp ;Root;Expiration;Strike;Option_Type;Side;Badge;Available;Note",
    "6,0;02.03.2026 09:30:00;spy;20.03.2026;500,00;call;Bought;mm01;1,000;",
    ";;;;;;;;;",
    '"1,000";02.03.2026 09:30:00,25;spy;20.03.2026;500;c; s ;mm01;;"a;b"',
  ];
  const bytes = gzipSync(Buffer.from(`\uFEFF${saved.join("\r\n")}`, "utf16le"));
  const { stdout, stderr } = await replay(bytes, [], { ...VOLUME_10, dateOrder: "day-first" });
  expect(brief(clean.stdout)).toEqual(["2 250 purge SPY"]);
  expect(stdout).toBe(clean.stdout);
  expect(stderr).toContain('warning: events:1: skipped as a title: "Fills for Zoë;;;"');
});

test("the table and the summary", async () => {
  const config = { ...VOLUME_10, groups: { ACME: { badges: ["MM01"], clearingFirm: "CLR\u202e1" } } };
  const events = [
    fill(0, 11, { id: "a" }),
    fill(1, 11, { id: "a" }),
    fill(2, 1),
    at(3, { type: "kill", group: "ACME" }),
  ];
  const { stdout, stderr } = await replay(events, ["--format", "table"], config);
  expect(stdout.split("\n")).toEqual([
    "2026-03-02, America/New_York",
    " EVENT  TIME          TYPE      WHO     CLASS  DETAIL",
    "     1  09:30:00.000  purge     MM01    SPY    volume 11 (100.00%, delta 11, vega 11)",
    "     4  09:30:00.003  purge     MM01    *      kill-switch: ACME locked",
    "     4  09:30:00.003  clearing  CLR\uFFFD1          kill-switch, group ACME",
    "",
  ]);
  expect(stderr).toMatch(/^Events +4 \(.*events per second/);
  expect(stderr).toMatch(
    /Fills +3 \(1 late, 1 duplicate, 1 against an unknown quote\)\nTrips +1 \(volume 1\)\nLocks +1\n/,
  );
  expect(stderr).toContain("--reenter-after");
});

describe("bad input", () => {
  test.each([
    [fill(5, "ten"), 'quantity "ten": expected a whole number'],
    [fill(5, 1, { side: "up" }), 'side "up": expected buy or sell'],
    [fill(5, 1, { time: "noon" }), 'time "noon": expected'],
    [at(5, { type: "kill", group: "NOBODY" }), 'group "NOBODY": expected'],
    [fill(-1001, 1), "on line 1; add --sort"],
  ])("%j is reported after the rows before it", async (event, cause) => {
    const { stdout, stderr, code } = await replay([fill(0, 11), event, fill(9, 11, { badge: "B" })]);
    expect(brief(stdout)).toEqual(["1 0 purge SPY"]);
    expect(stderr).toMatch(/^quoteguard: events:2: [^\n]*\n$/);
    expect(stderr).toContain(cause);
    expect(code).toBe(2);
  });

  test.each([
    [["nothing.csv", "--config", "config"], "nothing.csv: cannot be read: no such file"],
    [["events", "--config", "events"], "events:1: time: unknown key"],
    [["events", "--config", "config", "--shards", "0"], "from 1 to 64"],
    [["events", "--config", "config", "--reenter-after", "1s"], "a whole number"],
    [["events"], "--config"],
  ])("%j", async (args, cause) => {
    prepare([fill(0, 11)]);
    const { stdout, stderr, code } = await finish(start(args));
    expect({ stdout, code }).toEqual({ stdout: "", code: 2 });
    expect(stderr).toContain(cause);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe("order", () => {
  test("a step back of one second takes the latest time", async () => {
    expect(brief((await replay([fill(1000, 6), fill(0, 6)])).stdout)).toEqual(["2 1000 purge SPY"]);
  });

  test("a duplicate neither steps back nor moves the clock", async () => {
    const events = [fill(0, 11, { id: 1 }), fill(-9000, 11, { id: 1 }), fill(9000, 11, { id: 1 }), fill(1, 11)];
    const { stdout, code } = await replay(events, ["--reenter-after", "1000"]);
    expect([brief(stdout), code]).toEqual([["1 0 purge SPY"], 0]);
  });

  test("--sort refuses a file that the heap cannot hold", async () => {
    const rows = `time,badge,type,class\n${`${T0},A,reenter,*\n`.repeat(1_000_000)}`;
    const { stderr, code } = await finish(start([...prepare(rows), "--sort"], ["--max-old-space-size=64"]));
    expect(stderr).toContain("too many rows for --sort");
    expect(code).toBe(2);
  });

  test("--sort numbers the sorted rows", async () => {
    expect(brief((await replay([fill(5000, 11), fill(0, 1)], ["--sort"])).stdout)).toEqual(["2 5000 purge SPY"]);
  });
});

describe("--reenter-after", () => {
  const after100 = async (events, config) => brief((await replay(events, ["--reenter-after", "100"], config)).stdout);
  const scope = { badge: "MM01", class: "SPY" };

  test.each([[VOLUME_10], [{ thresholds: { contractLimit: 10 } }]])("lifts a block on time: %j", async (config) => {
    expect(await after100([fill(0, 11), fill(99, 11), fill(100, 11), fill(500, 1)], config)).toEqual([
      "1 0 purge SPY",
      "2 100 reentry SPY",
      "3 100 purge SPY",
      "3 200 reentry SPY",
    ]);
  });

  test("leaves alone what the file lifts, and lifts a hold but no other request", async () => {
    const events = [
      fill(0, 11),
      at(50, { type: "reenter", ...scope }),
      at(60, { type: "purge", ...scope }),
      at(70, { type: "purge", ...scope, hold: true }),
      fill(500, 1),
    ];
    expect((await after100(events)).slice(1)).toEqual([
      "2 50 reentry SPY",
      "3 60 purge SPY",
      "4 70 purge SPY",
      "4 170 reentry SPY",
    ]);
  });

  test("a lock is lifted once, in place of the blocks under it", async () => {
    const config = { ...VOLUME_10, groups: { G: { badges: ["MM01", "MM02"] } } };
    expect(await after100([fill(0, 11), at(50, { type: "kill", group: "G" }), fill(500, 1)], config)).toEqual([
      "1 0 purge SPY",
      "2 50 purge *",
      "2 50 purge *",
      "2 150 reentry *",
      "2 150 reentry *",
    ]);
  });

  test("the threads give what the synchronous engine gives, with any number of shards", async () => {
    const config = {
      ...VOLUME_10,
      badges: { C: { thresholds: { contractLimit: 20 } } },
      groups: { G: { badges: ["A", "B"], multiTrigger: { periodMs: 200, triggers: 4 } } },
    };
    const draws = fc.sample(fc.noBias(fc.tuple(fc.nat(6), fc.nat(2), fc.nat(5), fc.nat(7), fc.nat(60))), {
      seed: 1,
      numRuns: 3000,
    });
    let ms = 0;
    const events = draws.map(([gap, badge, root, size, kind]) => {
      ms += gap;
      const names = { badge: "ABC"[badge], class: kind % 2 ? "*" : "UVWXYZ"[root] };
      if (kind < 2) return at(ms, { type: "purge", hold: size > 3, ...names });
      if (kind < 4) return at(ms, { type: "reenter", ...names });
      return fill(ms, size + 1, { badge: names.badge, series: `${"UVWXYZ"[root]}260320C00500000` });
    });

    const engine = new Engine(config);
    const reentries = new ReenterAfter(40);
    const expected = [];
    const submit = (event, numbered) => {
      for (const notification of engine.submit(event, numbered)) {
        reentries.follow(notification);
        expected.push(notification);
      }
    };
    for (const event of events) {
      const now = { seconds: Math.floor(event.time / 1000), nanos: (event.time % 1000) * 1e6 };
      for (const reentry of reentries.takeDue(now)) submit(reentry, false);
      reentries.note(event, now);
      submit(event, true);
    }
    expect(engine.totals().locks).toBeGreaterThan(10);
    for (const shards of ["1", "2", "5"]) {
      const { stdout } = await replay(events, ["--reenter-after", "40", "--shards", shards], config);
      expect(stdout).toBe(toLines(expected));
    }
  });
});

describe("streams", () => {
  test("standard input is answered as it arrives, and a bad row ends the run while it is open", async () => {
    const child = start(["-", ...prepare("").slice(1)]);
    child.stdin.write(toLines([fill(0, 11)]));
    const [first] = await once(child.stdout, "data");
    expect(brief(String(first))).toEqual(["1 0 purge SPY"]);
    child.stdin.write("{\n");
    expect(await finish(child)).toMatchObject({ code: 2, stderr: expect.stringContaining("standard input:2: ") });
  });

  const manyPurges = Array.from({ length: 30_000 }, (_, ms) => at(ms, { type: "purge", badge: "A", class: "*" }));

  test("more output than the rings and the pipe hold arrives whole", async () => {
    const events = fromLines((await replay(manyPurges)).stdout).map(({ event }) => event);
    expect(events).toEqual(manyPurges.map((_, index) => index + 1));
  });

  test("a reader that goes away ends the run quietly", async () => {
    const child = start(prepare(manyPurges));
    await once(child.stdout, "data");
    child.stdout.destroy();
    const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, "close")]);
    expect({ stderr, code }).toEqual({ stderr: "", code: 0 });
  });
});

test("a small file takes less than 250 MB", async () => {
  const report = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';
  const { stderr, code } = await finish(start(prepare([fill(0, 11)]), ["--import", report]));
  expect(code).toBe(0);
  expect(Number(/peak (\d+)/.exec(stderr)[1]) * 1024).toBeLessThan(250e6);
});
