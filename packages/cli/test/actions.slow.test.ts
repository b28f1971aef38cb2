import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { adminOf } from "../../admin/test/http.ts";
import {
  BASE_CONFIG,
  CALL,
  CLI,
  fill,
  fromLines,
  quote,
  runCli,
  runNode,
  startServe,
  tempDir,
  toLines,
  until,
  writeConfig,
} from "../../daemon/test/serve/harness.ts";

const commandIn =
  (cwd) =>
  (line, ...more) =>
    runCli([...line.split(" "), ...more], { cwd });
const matching = (code, stdout, stderr = /^$/) => ({
  code,
  stdout: expect.stringMatching(stdout),
  stderr: expect.stringMatching(stderr),
});

test("a group's name acts on its badges, a slip is pointed out, and --all goes both ways", async () => {
  const daemon = await startServe({ groups: { ...BASE_CONFIG.groups, BETA: { badges: ["MM04"] } } });
  const [run, ops] = [commandIn(daemon.dir), adminOf(daemon, "ops")];
  const names = async (list, key) => (await ops.read(list)).items.map((item) => item[key]);
  expect(await run("kill MM03")).toEqual(matching(0, /^Purged MM03/, /no engine is connected .* MM03/));
  await (await daemon.login("mm01")).sync(quote());
  await until(async () => (await ops.read("sessions")).total === 1);
  expect(await run("purge acme --hold --note", "bad surface")).toEqual(
    matching(0, /^Purged MM01 in every class.*\nPurged MM02 /, /^[^\n]*listens for the purge of MM02:[^\n]*\n$/),
  );
  expect(await names("groups", "group")).toEqual(["MM03", "ACME", "BETA"]);
  const { stdout } = await run("status");
  expect(stdout).toMatch(/Warning +quoted with no source of fills: MM01\n/);
  expect(stdout).toMatch(/mm01 +market-maker +lines +127.0.0.1 +[\d:]{8} +yes +MM01\n/);
  expect(stdout).toMatch(/MM02 +\* +reenter +request +[\d:]{8} +ops +3 +bad surface\n/);
  expect(await run("reenter ACME")).toEqual(matching(0, /^Re-entered MM01 .*\nRe-entered MM02 /));

  // BETA now trades as a badge, so the name means the badge.
  await (await daemon.login("engine")).sync(fill(101, { badge: "BETA" }));
  await until(async () => (await ops.read("sessions")).total === 2);
  expect(await ops.read("sessions")).toMatchObject({ listeners: 2, withoutFills: [] });
  expect(await adminOf(daemon, "mm02").read("sessions")).toMatchObject({ items: [], listeners: 1 });
  const act = async (type, body, user = "ops") => (await adminOf(daemon, user).post(`/api/${type}`, body)).body;
  expect(await act("reenter", { badge: "BETA", class: "*" })).toMatchObject({ notifications: [{ badge: "BETA" }] });
  expect(await act("purge", { badge: "ACME", class: "*" }, "mm02")).toMatchObject({
    notifications: [{ badge: "MM02" }],
  });
  expect((await act("purge", { badge: "MM01", class: "SYP" })).warnings).toEqual([
    expect.stringMatching(/"SYP" \(did you mean SPY/),
  ]);
  expect((await act("kill", { group: "ACEM" })).message).toMatch(/did you mean ACME/);
  // The first slip defines the name, and must not make the second look right.
  for (const type of ["purge", "reenter"]) {
    expect((await act(type, { badge: "MMO1", class: "*" })).warnings).toEqual([
      expect.stringMatching(/did you mean MM01/),
    ]);
  }

  expect((await act("kill-all", {}, "mm01")).notifications).toMatchObject([{ badge: "MM01", group: "ACME" }]);
  expect(await run("reenter ACME")).toEqual(matching(2, /^$/, /is locked/));
  expect((await run("kill --all")).code).toBe(0);
  expect(await names("locks", "group")).toEqual(["ACME", "BETA", "MM03", "MMO1"]);
  expect(await names("blocks", "badge")).toEqual(["BETA"]);
  expect((await act("reenter-all", {}, "mm01")).message).toMatch(/request for staff/);
  expect((await run("reenter --all")).code).toBe(0);
  expect([...(await names("locks", "group")), ...(await names("blocks", "badge"))]).toEqual([]);

  await act("staff-reenter", { group: "ACME" });
  await act("staff-reenter", { group: "ACME" }, "mm02");
  const refused = () =>
    daemon.logs().filter(({ msg, action }) => msg === "action refused" && action === "staff-reenter");
  await until(() => refused().length === 2);
  expect(
    refused()
      .map(({ user }) => user)
      .sort(),
  ).toEqual(["mm02", "ops"]);
});

test("reenter --all undoes a kill but not Multi-Trigger, and the log says which trip nobody heard", async () => {
  const daemon = await startServe({
    groups: { ACME: { badges: ["MM01", "MM02"], multiTrigger: { periodMs: 30_000, triggers: 1 } } },
  });
  const [run, ops] = [commandIn(daemon.dir), adminOf(daemon, "ops")];
  const trip = (badge) => adminOf(daemon, "engine").post("/api/event", fill(101, { badge }));
  const unheard = () => daemon.logs().filter(({ msg }) => msg === "purge had no listener");
  await (await daemon.login("mm01")).sync(quote());
  await until(async () => (await ops.read("sessions")).total === 1);
  await trip("MM01");
  await trip("MM02");
  await until(() => unheard().length > 0);
  expect(unheard()).toMatchObject([{ badge: "MM02", class: "SPY" }]);

  await ops.post("/api/kill-all", {});
  expect(await run("reenter --all")).toEqual(
    matching(
      0,
      /^Re-entered MM03 in every class .*\nLifted the lock on MM03\n$/,
      /still locked by Multi-Trigger.*: ACME\n$/,
    ),
  );
  expect((await ops.read("locks")).items).toMatchObject([{ group: "ACME", reason: "multi-trigger", requested: null }]);
});

test("a login that may not loosen cannot reset its way to a looser set, and its refusals are rationed", async () => {
  const mm01 = { ...BASE_CONFIG.logins.mm01, mayLoosen: false };
  const daemon = await startServe({ logins: { ...BASE_CONFIG.logins, mm01 } });
  const [ops, maker] = [adminOf(daemon, "ops"), adminOf(daemon, "mm01")];
  const set = (optionsClass, volume) => ({ badge: "MM01", class: optionsClass, periodMs: 30_000, volume });
  await ops.post("/api/thresholds", set("*", 900));
  await ops.post("/api/thresholds", set("SPY", 50));
  const { status, body } = await maker.post("/api/reset-limits", { badge: "MM01", class: "SPY" });
  expect([status, body.message]).toEqual([403, expect.stringMatching(/volume 900 is above 100/)]);
  expect((await maker.post("/api/reset-limits", { badge: "MM01" })).status).toBe(200);
  expect((await ops.read("limits")).items).toEqual([]);

  await (await daemon.login("mm02")).sync(...Array(120).fill({ type: "thresholds", ...set("*", 5) }));
  const lines = () =>
    daemon.logs().filter(({ user, msg }) => user === "mm02" && /message refused|were left out/.test(msg));
  await until(() => lines().reduce((sum, line) => sum + (line.lines ?? 1), 0) === 120);
  expect(lines().length).toBeLessThan(50);
});

test("a reload says what changed or why not, and a bad file keeps health red but kill in reach", async () => {
  const daemon = await startServe();
  const run = commandIn(daemon.dir);
  const health = async () => (await adminOf(daemon).get("/healthz")).body.problems.map(({ name }) => name);
  writeConfig(daemon.dir, { thresholds: { periodMs: 30_000, volme: 5 } });
  expect(await run("reload")).toEqual(
    matching(2, /^$/, /not reloaded.*\n.*quoteguard.yaml:\d+: thresholds.volme: unknown key/),
  );
  expect(await health()).toEqual(["reload"]);
  expect((await run("kill ACME")).code).toBe(0);
  expect((await adminOf(daemon, "mm01").post("/api/reload", {})).status).toBe(403);

  const logins = {
    ...BASE_CONFIG.logins,
    mm02: { ...BASE_CONFIG.logins.mm02, password: "hush-1" },
    desk: { role: "feed", password: "hush-2" },
  };
  writeConfig(daemon.dir, { thresholds: { periodMs: 30_000, volume: 5 }, logins, watchdogMs: 900 });
  expect(await run("reload")).toEqual({
    code: 0,
    stdout: `Reloaded. These changes are in force:
  thresholds.volume: 100 -> 5
  logins.mm02.password: changed
  logins.desk: added, {"password":"…","role":"feed"}
`,
    stderr: "quoteguard: warning: changes under watchdogMs take effect only after a restart\n",
  });
  expect(await health()).toEqual([]);
  expect(daemon.stderr).not.toContain("hush");
});

test("the example in --help causes a purge under the file that init writes, and watch shows it", async () => {
  const dir = tempDir();
  const run = commandIn(dir);
  await run("init");
  const path = join(dir, "quoteguard.yaml");
  writeFileSync(path, `${readFileSync(path, "utf8").replace(/:740\d/g, ":0")}warmUp: false\n`);
  const daemon = runNode([CLI, "serve"], { cwd: dir });
  const { stdout: help } = await run("--help");
  expect(help).toMatch(/Start here:\n {2}demo [^:]*\n {2}init /);
  await until(() => daemon.stdout.includes("ready"));
  const watcher = runNode([CLI, "watch", "--format", "table"], { cwd: dir });
  await until(() => watcher.stderr.includes("watching"));

  const sent = await run(/^ {2}quoteguard (send .*)/m.exec(help)[1]);
  expect(fromLines(sent.stdout)).toMatchObject([{ type: "purge", badge: "MM01", class: "SPY", seq: 1 }]);
  await until(() => /purge +MM01 +SPY +volume 300/.test(watcher.stdout));
  const loosen = { type: "thresholds", badge: "MM01", class: "*", periodMs: 5000, volume: 1e9 };
  writeFileSync(join(dir, "events.jsonl"), toLines([{ type: "reenter", badge: "MM01", class: "SPY" }, loosen]));
  expect(await run("send events.jsonl --user mm01")).toEqual(matching(2, /"reentry"/, /events.jsonl:2: .*mayLoosen/));
  expect(await run("send", `{"series":"${CALL}"`)).toEqual(matching(2, /^$/, /event 1: not valid JSON/));

  writeFileSync(join(dir, "fills.jsonl"), toLines([fill(300, { time: "2030-03-04T14:30:00Z" })]));
  for (const line of ["explain", "replay fills.jsonl", "explain fills.jsonl -c quoteguard.yaml"]) {
    expect((await run(line)).stdout, line).toMatch(/volume/);
  }
  daemon.child.kill();
  expect(await watcher.exited).toBe(1);
  expect(watcher.stderr).toMatch(/the stream has ended: the daemon is stopping/);
});

test("check reports a bad key, a clash between keys, and each thing that is missing, at once", async () => {
  const dir = tempDir();
  writeConfig(dir, {
    thresholds: { periodMs: "soon", volume: 5 },
    groups: { A: { badges: ["MM01"] }, B: { badges: ["MM01"] } },
    logins: {
      a: { role: "feed", passwordEnv: "UNSET_A" },
      b: { role: "staff", passwordEnv: "UNSET_B" },
      c: { role: "boss", password: "x" },
    },
    tls: { certFile: "none.pem", keyFile: "none.pem" },
  });
  const { code, stderr } = await commandIn(dir)("check");
  expect(code).toBe(2);
  expect(
    stderr
      .trim()
      .split("\n")
      .map((line) => /yaml(?::\d+)?: ([\w.]+)/.exec(line)[1]),
  ).toEqual([
    "thresholds.periodMs",
    "logins.c.role",
    "groups.B.badges",
    "logins.a.passwordEnv",
    "logins.b.passwordEnv",
    "tls",
  ]);
});

test("a flood of trips is counted in the log rather than written out, and hides no lock", async () => {
  const daemon = await startServe();
  const trip = [fill(101, { badge: "MM03" }), { type: "reenter", badge: "MM03", class: "SPY" }];
  await (await daemon.login("engine")).sync(...Array(500).fill(trip).flat());
  await adminOf(daemon, "ops").post("/api/kill", { group: "ACME" });
  const lines = (wanted) => daemon.logs().filter(({ msg, of }) => (of ?? msg) === wanted);
  await until(() => lines("threshold tripped").reduce((sum, line) => sum + (line.lines ?? 1), 0) === 500);
  expect(lines("threshold tripped").length).toBeLessThan(110);
  expect(lines("group locked")).toHaveLength(1);
});
