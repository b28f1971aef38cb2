import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { adminOf, basic } from "../../admin/test/http.ts";
import {
  BASE_CONFIG,
  CALL,
  CLI,
  fill,
  passwordOf,
  runCli,
  runNode,
  startServe,
  tempDir,
  until,
  writeConfig,
} from "../../daemon/test/serve/harness.ts";

const failed = (code, pattern) => ({ code, stdout: "", stderr: expect.stringMatching(pattern) });

test("an operator purges, kills and re-enters with the configuration that lies at hand", async () => {
  const daemon = await startServe({ participants: { ABCD: { executionRate: { periodMs: 1000, contracts: 1 } } } });
  const run = (line) => runCli(line.split(" "), { cwd: daemon.dir });
  const engine = await daemon.login("engine");
  await engine.sync(fill(80), fill(20, { badge: "MM03" }), { type: "order-fill", participant: "ABCD", quantity: 2 });

  expect(await run("purge MM01 SPY --hold")).toEqual({
    code: 0,
    stdout: "Purged MM01 in SPY; it is blocked until re-entry (seq 2)\n",
    stderr: "",
  });
  expect((await run("reenter --badge MM01")).stdout).toBe("Re-entered MM01 in every class (seq 3)\n");
  expect(JSON.parse((await run("kill ACME --json")).stdout).notifications).toHaveLength(3);
  expect(await run("reenter MM01 SPY --user mm01")).toEqual(failed(2, /is locked.*request for staff/));
  expect(await run("reenter --group ACME --user mm01")).toEqual(failed(2, /forbidden/));

  const { stdout } = await run("status");
  expect(stdout).toMatch(/as ops\n +Health +healthy/);
  expect(stdout).toMatch(/ACME +MM01 MM02 +kill-switch +[\d:]{8} +ops +4 +[\d:]{8} by mm01\n/);
  expect(stdout).toMatch(/ABCD +execution-rate +2 \/ 1 +not yet\n/);
  expect(stdout).toMatch(/MM03 +SPY +live +20% +20 \/ 100\n +MM01 +SPY +locked\n/);

  expect((await run("reenter --group ACME")).stdout).toMatch(
    /^Re-entered MM01 .*\nRe-entered MM02 .*\nTold the clearing firm CLR1/,
  );
  expect((await run("reenter --participant ABCD")).stdout).toMatch(/^Lifted the block on the orders of ABCD/);
  expect(JSON.parse((await run("status --json")).stdout)).toMatchObject({
    healthy: true,
    locks: { total: 0 },
    blockedParticipants: { total: 0 },
  });
  expect(await run("purge MM1")).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/no quote or fill of badge "MM1"/),
  });
});

test("the address and the login may come from the environment, and each failure says what to do", async () => {
  const daemon = await startServe();
  const env = {
    QUOTEGUARD_ADDRESS: daemon.ready.http,
    QUOTEGUARD_USER: "mm03",
    QUOTEGUARD_PASSWORD: passwordOf("mm03"),
  };
  const run = (line, more) => runCli(line.split(" "), { cwd: daemon.dir, env: { ...env, ...more } });
  await (await daemon.login("engine")).sync(fill(1), fill(1, { badge: "MM03", series: CALL }));

  expect(JSON.parse((await run("status --json")).stdout).counters.items).toMatchObject([{ badge: "MM03" }]);
  expect(await run("status", { QUOTEGUARD_PASSWORD: "wrong" })).toEqual(failed(2, /login mm03 was refused/));
  // The configuration in this folder has the password, but was not asked to lend it to that address.
  expect(await run("status", { QUOTEGUARD_PASSWORD: "" })).toEqual(failed(2, /set QUOTEGUARD_PASSWORD/));
  expect(await run("reenter MM03 --group ACME")).toEqual(failed(2, /name one of/));
  expect(await run("purge MM03 --badge MM01")).toEqual(failed(2, /badge is given twice/));

  const second = { password: "other", role: "staff" };
  const twoStaff = writeConfig(tempDir(), { logins: { ...BASE_CONFIG.logins, second } });
  expect(await run(`kill ACME --config ${twoStaff}`, { QUOTEGUARD_USER: "" })).toEqual(
    failed(2, /--user from ops, second/),
  );

  await daemon.stop();
  expect(await run("kill MM03")).toEqual(
    failed(1, /^quoteguard: cannot reach the daemon at .*: nothing is listening there.*\n$/),
  );
  expect(await run("status", { QUOTEGUARD_ADDRESS: "" })).toEqual(failed(1, /no daemon is running/));
});

test("the demo prints a login that works, trips thresholds, and leaves nothing behind", async () => {
  const TMPDIR = tempDir();
  const demo = runNode([CLI, "demo"], { env: { TMPDIR } });
  const [, http, user, password] = await until(() =>
    /http:\/\/(\S+)\/\s+User +(\S+)\s+Password +(\S+)\n/.exec(demo.stdout),
  );
  const ops = adminOf({ ready: { http } }, undefined, { headers: { authorization: basic(user, password) } });
  const stream = await ops.stream("from=1&types=purge");
  const { seq } = await until(() => stream.notifications[0]);
  expect((await ops.read(`explain/${seq}`)).window.executions.length).toBeGreaterThan(1);
  expect(readdirSync(TMPDIR)).toHaveLength(1);

  demo.child.kill("SIGINT");
  expect(await demo.exited).toBe(0);
  expect(readdirSync(TMPDIR)).toEqual([]);
});
