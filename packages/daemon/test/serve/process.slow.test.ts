import { chmodSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { check } from "@quoteguard/cli/serve/check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { BASE_CONFIG, fill, passwordOf, quote, runCli, startServe, tempDir, writeConfig } from "./harness.ts";

test.each(["SIGTERM", "SIGINT"])("%s decides what was sent, purges the quoters, and exits 0", async (signal) => {
  const daemon = await startServe({ thresholds: { periodMs: 30_000, volume: 1999 } });
  const [engine, mm02] = await Promise.all([daemon.login("engine"), daemon.login("mm02")]);
  await mm02.sync(quote({ badge: "MM02" }));
  engine.send(...Array(2000).fill(fill(1)));
  expect(await daemon.stop(signal)).toBe(0);
  await engine.closed;
  expect(engine.inbox).toMatchObject([
    { badge: "MM01", counters: { volume: 2000 } },
    { badge: "MM02", reasons: ["disconnect"] },
    { type: "error", message: "closing the connection: the daemon is stopping" },
  ]);
  expect(daemon.stdout.trim().split("\n")).toHaveLength(1);
});

test("a thread that fails during the start ends the process, whatever was being opened", async () => {
  const dir = tempDir();
  const preload = join(dir, "break-mirror.mjs");
  writeFileSync(preload, 'if (/mirror\\.thread/.test(process.argv[1])) throw new Error("broken");');
  const env = { NODE_OPTIONS: `--import ${preload}` };
  const { code, stderr } = await runCli(["serve", "--config", writeConfig(dir)], { env });
  expect(stderr).toContain("the mirror thread stopped: broken");
  expect(code).toBe(1);
});

test("SIGHUP applies what changed in the file as one event, and closes the logins that changed", async () => {
  const daemon = await startServe();
  const [engine, mm01, mm02, mm03] = await Promise.all(
    ["engine", "mm01", "mm02", "mm03"].map((user) => daemon.login(user)),
  );
  await mm01.sync({ type: "thresholds", badge: "MM01", class: "*", periodMs: 30_000, volume: 50 });

  const { mm03: added, ...logins } = BASE_CONFIG.logins;
  const next = {
    thresholds: { periodMs: 30_000, volume: 10 },
    logins: {
      ...logins,
      mm02: { ...logins.mm02, password: "changed" },
      mm04: { ...added, password: passwordOf("mm04") },
    },
  };
  expect(await daemon.reload(next)).toMatchObject({ msg: "configuration reloaded" });
  await Promise.all([mm02.closed, mm03.closed]);
  expect(mm02.inbox[0].message).toMatch(/login was changed or removed/);
  await expect(daemon.login("mm02")).rejects.toThrow(/login-rejected/);
  await daemon.login("mm02", { password: "changed" });
  await daemon.login("mm04");
  expect(await engine.sync(fill(11), fill(11, { badge: "MM02" }))).toMatchObject([{ event: 4, badge: "MM02" }]);

  const failed = await daemon.reload({ thresholds: { periodMs: 30_000, volme: 1000 } });
  expect(failed.cause).toMatch(/volme: unknown key/);
  expect(await engine.sync(fill(11, { badge: "MM03" }))).toMatchObject([{ event: 5, badge: "MM03" }]);
  expect(await mm01.sync()).toEqual([]);
});

test("a port in use is a clear error", async () => {
  const { ready } = await startServe();
  const config = writeConfig(tempDir(), { listen: { ...BASE_CONFIG.listen, lines: ready.lines } });
  const { code, stdout, stderr } = await runCli(["serve", "--config", config]);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toContain(`quoteguard: listen.lines: cannot listen on ${ready.lines}: the port is in use`);
});

test("serve points to init, which writes a private file once; check accepts it and serve runs it", async () => {
  const cwd = tempDir();
  const path = join(cwd, "quoteguard.yaml");
  expect(await runCli(["serve"], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("quoteguard init"),
  });
  const first = await runCli(["init"], { cwd });
  const text = readFileSync(path, "utf8");
  expect(first.code).toBe(0);
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(await runCli(["init"], { cwd })).toMatchObject({ code: 2, stderr: expect.stringContaining("already exists") });
  expect(readFileSync(path, "utf8")).toBe(text);
  expect(await runCli(["check"], { cwd })).toMatchObject({ code: 0, stderr: "" });

  await runCli(["init", "other.yaml"], { cwd });
  const [config, other] = [text, readFileSync(join(cwd, "other.yaml"), "utf8")].map((yaml) => parse(yaml));
  const passwords = [config, other].flatMap(({ logins }) => Object.values(logins).map(({ password }) => password));
  expect(new Set(passwords).size).toBe(8);
  expect(first.stdout).not.toContain(passwords[0]);
  expect(config.logins.mm01.password).toHaveLength(10);

  const daemon = await startServe({ ...config, listen: BASE_CONFIG.listen });
  const engine = await daemon.login("engine", { password: config.logins.engine.password });
  expect(await engine.sync(fill(251, { available: 1000 }))).toMatchObject([{ type: "purge" }]);
});

test.each([
  [{ logins: { a: { role: "feed" } } }, /logins\.a: expected either password or passwordEnv/],
  [{ logins: { a: { role: "feed", passwordEnv: "QG_UNSET" } } }, /QG_UNSET is not set/],
  [{ logins: { a: { role: "market-maker", password: "x" } } }, /logins\.a\.badges is missing/],
  [{ logins: { a: { role: "staff", password: "x", badges: ["MM01"] } } }, /would not restrict this login/],
  [{ listen: { lines: 7400 } }, /listen\.lines 7400: expected HOST:PORT/],
  [{ threads: { ringCapacity: 1000 } }, /expected a power of two/],
])("check refuses %j", async (config, message) => {
  await expect(check(writeConfig(tempDir(), config))).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

test.each([
  [{ tls: { certFile: "no.pem", keyFile: "no.pem" } }, 2, /tls: expected a certificate/],
  [{ listen: { lines: "0.0.0.0:7400" } }, 0, /warning: .*listen\.lines 0\.0\.0\.0:7400 is open .* without tls/],
])("check of %j exits %i", async (config, code, message) => {
  const result = await runCli(["check", "--config", writeConfig(tempDir(), config)]);
  expect(result).toMatchObject({ code, stderr: expect.stringMatching(message) });
});

test("check warns of a purge port's password in a file that every user can read", async () => {
  const port = { protocol: "sqf", address: "127.0.0.1:1", user: "firm", password: "secret", badges: ["MM01"] };
  const path = writeConfig(tempDir(), { logins: {}, purgePorts: { bx: port } });
  chmodSync(path, 0o644);
  const { stderr } = await runCli(["check", "--config", path]);
  expect(stderr).toContain("it holds passwords and every user can read it");
});
