import { readdirSync } from "node:fs";
import { AE, AF } from "@quoteguard/protocols/sqf/messages";
import { expect, test } from "vitest";
import { adminOf } from "../../admin/test/http.ts";
import { BASE_CONFIG, fill, quote, runCli, startServe, until } from "../../daemon/test/serve/harness.ts";
import { brief, startHost } from "../../daemon/test/serve/sqf-client.ts";

const commandOf =
  (daemon) =>
  (line, ...more) =>
    runCli([...line.split(" "), ...more], { cwd: daemon.dir });
const set = (fields) => ({ type: "thresholds", badge: "MM01", class: "SPY", ...fields });

test("a login with mayLoosen: false may tighten on every port, and loosen on none", async () => {
  const own = { periodMs: 5000, volume: 100, vega: 50, executions: 40, netting: "every-period" };
  const daemon = await startHost({
    logins: { ...BASE_CONFIG.logins, mm01: { ...BASE_CONFIG.logins.mm01, mayLoosen: false } },
    classes: { SPX: ["SPX", "SPXW"] },
    badges: { mm01: { thresholds: own, classes: { spx: { periodMs: 5000, volume: 10 } } } },
  });
  const ops = adminOf(daemon, "ops");
  const mm01 = await daemon.login("mm01");
  const answers = await mm01.sync(
    set({ ...own, volume: 1e9 }),
    set({ ...own, periodMs: 4999, class: "*" }),
    set({ ...own, executions: undefined }),
    set({ ...own, netting: undefined }),
    set({ contractLimit: 1 }),
    set({ ...own, class: "spxw" }),
    { type: "multi-trigger", group: "acme", periodMs: 30_000, triggers: 3 },
  );
  expect(answers.map(({ message }) => /looser than the file: (\w+)/.exec(message)?.[1])).toEqual([
    "volume",
    "periodMs",
    "executions",
    "netting",
    "volume",
    "volume",
    "triggers",
  ]);
  const looser = { badge: "MM01", class: "SPY", ...own, vega: 51 };
  expect(await adminOf(daemon, "mm01").post("/api/thresholds", looser)).toMatchObject({
    status: 403,
    body: { field: "vega" },
  });
  const sqf = await daemon.loginSqf("mm01");
  const spy = { badge: "MM01", underlying: "SPY", interval: 5000 };
  const tooLoose = [AF.encode({ ...spy, cumQty: 101 }), AE.encode({ ...spy, instrumentType: "S", cumQty: 9, vega: 0 })];
  expect(brief(await sqf.sync(...tooLoose))).toEqual(["AA C", "Ae C"]);
  expect((await ops.read("limits")).total).toBe(0);
  await until(() => daemon.logs().some(({ user, cause }) => user === "mm01" && /volume 1000000000/.test(cause)));

  // What SQF has no field for is kept, and a tightened set may go back up to the file's.
  expect(brief(await sqf.sync(AF.encode({ ...spy, cumQty: 5 })))).toEqual(["AA _"]);
  expect((await ops.read("limits")).items).toMatchObject([
    { inForce: { ...own, volume: 5 }, looser: [], set: { by: "mm01" } },
  ]);
  expect(await mm01.sync(set(own))).toEqual([]);
  expect((await ops.read("limits")).total).toBe(0);
});

test("who set a limit, a block and a lock outlives a restart from a snapshot, until the limit is reset", async () => {
  const config = { journal: { segmentBytes: 1024, retainBytes: 16_384 } };
  const first = await startServe(config);
  await (await first.login("mm01")).sync(set({ periodMs: 30_000, volume: 1e9, note: "fat\nfinger" }));
  const changed = await commandOf(first)("limits set --group ACME --triggers 7 --note", "busy day");
  expect(changed.stdout).toBe(
    "Multi-Trigger of ACME\n  was  triggers 2 in 30,000 ms\n  now  triggers 7 in 30,000 ms\n",
  );
  await (await first.login("ops")).sync({ type: "kill", group: "MM03", note: "drill" });
  const engine = await first.login("engine");
  await engine.sync(fill(101, { badge: "MM02" }));
  const stateOf = (daemon) =>
    Promise.all(["limits", "blocks", "locks"].map((list) => adminOf(daemon, "ops").read(list)));
  const before = await stateOf(first);
  expect(before.map(({ items }) => items.map((item) => item.set ?? item.cause))).toMatchObject([
    [
      { by: "mm01", note: "fat finger" },
      { by: "ops", note: "busy day" },
    ],
    [{ reasons: ["volume"] }],
    [{ by: "ops", note: "drill", reasons: ["kill-switch"] }],
  ]);
  const exported = await commandOf(first)("journal export --badge MM03");
  expect(exported.stdout).toContain('"type":"kill","group":"MM03","note":"drill","sentBy":"ops"');
  expect(first.logs()).toEqual(
    expect.arrayContaining([
      expect.objectContaining({
        msg: "limits changed",
        level: "warn",
        user: "mm01",
        looser: ["volume 1000000000 is above 100"],
      }),
      expect.objectContaining({ msg: "group locked", group: "MM03", user: "ops", note: "drill" }),
      expect.objectContaining({ msg: "threshold tripped", badge: "MM02", class: "SPY", reasons: ["volume"] }),
    ]),
  );

  const files = () => readdirSync(first.dataDir, { recursive: true });
  const oldest = files().filter((name) => name.endsWith(".journal"));
  await until(
    async () => (await engine.sync(...Array(20).fill(quote()))) && !files().some((name) => oldest.includes(name)),
  );
  await first.stop("SIGKILL");
  const daemon = await startServe(config, { dir: first.dir });
  const run = commandOf(daemon);
  expect(await stateOf(daemon)).toEqual(before);
  await until(() => daemon.logs().some(({ msg }) => /2 sets of limits .* 2 of them looser/.test(msg)));
  expect(daemon.stderr).not.toMatch(/threshold tripped|limits changed|group locked/);
  expect((await run("limits")).stdout).toMatch(
    /MM01 +SPY +volume 1,000,000,000 in 30,000 ms +volume 100 in 30,000 ms +yes +mm01 +[\d-]{10} [\d:]{8} +fat finger\n/,
  );

  expect((await run("limits set ACME --vega 9")).stdout).toMatch(
    /own set of MM01\n.*\n {2}now {2}volume 100, vega 9 .*own set of MM02/s,
  );
  expect(await run("limits reset MM01 SPY")).toMatchObject({
    stdout: expect.stringMatching(/^MM01 in SPY\n {2}was {2}volume 1,000,000,000 /),
    stderr: expect.stringMatching(/own set still differs/),
  });
  expect((await run("limits reset ACME")).stdout.match(/^\S.*/gm).sort()).toEqual([
    "Multi-Trigger of ACME",
    "The own set of MM01",
    "The own set of MM02",
  ]);
  expect((await run("limits")).stdout).toBe("The limits in force are those of the file.\n");
  expect(await (await daemon.login("engine")).sync(fill(101))).toMatchObject([{ reasons: ["volume"] }]);
  expect((await run("journal verify")).code).toBe(0);
});

test("status shows a group's counters and the further ones, and limits set takes their flags", async () => {
  const ACME = { badges: ["MM01", "MM02"], thresholds: { periodMs: 30_000, modelDelta: 80.5 } };
  const daemon = await startServe({ groups: { ACME } });
  const run = commandOf(daemon);
  await run("limits set MM01 --notional 1000000.25 --model-vega 70 --netting every-period");
  await (await daemon.login("engine")).sync(fill(30, { price: "2.5" }), fill(10, { badge: "MM02" }));
  const { stdout } = await run("status");
  expect(stdout).toMatch(/GROUP +CLASS +NEAREST +MODEL-DELTA\n +ACME +SPY +49% +40 \/ 80.5\n/);
  expect(stdout).toMatch(/MM01 +SPY +live +42% +30 \/ 100 +7,500 \/ 1,000,000.25 +30 \/ 70\n/);
  expect(stdout).toMatch(/Limits +1 set in place of the file's: /);
  expect((await run("status --badge MMO1")).stderr).toMatch(/did you mean MM01/);
});

test("the commands tell a group's thresholds from those of its badges", async () => {
  const ACME = { badges: ["MM01", "MM02"], thresholds: { periodMs: 30_000, volume: 50 } };
  const daemon = await startServe({ groups: { ACME } });
  const run = commandOf(daemon);
  await (await daemon.login("engine")).sync(fill(30), fill(30, { badge: "MM02" }));
  expect((await run("status")).stdout).toMatch(/MM01 +SPY +reenter +volume of the group /);
  expect((await run("limits set --group ACME --volume 80")).stderr).toMatch(/edit the file/);
  // The third badge is named only by a login.
  expect((await run("check")).stdout).toMatch(/badges: 3, groups: 1/);
});
